import { timed } from '../domain/timings.js';
import type { Codebase } from '../findings/codebase.js';
import type { Program } from '../types/program.js';

export interface LazyTypes extends Pick<Codebase, 'types' | 'sourceTypes'> {
  /** Has the next question load the types anew, because there are more files. */
  forgetTypes: () => void;
}

/** Makes programs that share what has been parsed. */
export class TypeLoader {
  private last: Promise<Program> | undefined;
  private readonly edited = new Set<string>();

  constructor(private readonly root: string) {}

  load(files: string[]): Promise<Program> {
    const { root, last } = this;
    const edited = [...this.edited];
    this.edited.clear();
    const anew = async (): Promise<Program> => (await import('../types/program.js')).Program.loadOnDemand(root, files);
    return (this.last = last ? last.then((program) => program.refresh(files, edited), anew) : anew());
  }

  /** Has the next program read these files from the disk again. */
  forget(files: Iterable<string>): void {
    for (const file of files) this.edited.add(file);
  }

  /** The types of source that needs nothing else, unless a whole program is there to build on. */
  async loadAlone(files: string[]): Promise<Program | undefined> {
    const { Program } = await import('../types/program.js');
    return this.last ? undefined : Program.loadSelfContained(this.root, files);
  }

  /** Parses ahead of time what a question on `files` starts with. A failure shows when the question is asked. */
  warmUp(files: string[], { triesAlone }: { triesAlone: boolean }): void {
    if (this.last) return;
    timed('Loading the compiler', async () => {
      if (!(triesAlone && (await this.loadAlone(files)))) await this.load(files);
    }).catch(() => (this.last = undefined));
  }
}

/** Ahead of time. A failure shows when a question is asked. */
export function loadCompiler(): void {
  import('../types/program.js').catch(() => {});
}

/** Loads types when they are first asked for. Once those of all files are, they answer for the source too. */
export function lazyTypes(loader: TypeLoader, files: Record<'all' | 'source', () => string[]>): LazyTypes {
  let all: ReturnType<LazyTypes['types']> | undefined;
  let source: ReturnType<LazyTypes['sourceTypes']> | undefined;
  const types: LazyTypes['types'] = () =>
    (all ??= timed('Reading the types', async () => {
      const [program, { IoReader }] = await Promise.all([loader.load(files.all()), import('../types/io.js')]);
      return { program, io: new IoReader(program) };
    }));
  const loadSource: LazyTypes['sourceTypes'] = async () => {
    const alone = all
      ? undefined
      : await timed('Reading the types of the source alone', () => loader.loadAlone(files.source()));
    return alone ?? (await types()).program;
  };
  return { types, sourceTypes: () => (source ??= loadSource()), forgetTypes: () => (all = source = undefined) };
}
