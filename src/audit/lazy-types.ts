import { timed } from '../domain/timings.js';
import type { Codebase } from '../findings/codebase.js';

type LazyTypes = Pick<Codebase, 'types' | 'sourceTypes'>;

/** Does ahead of time what any question on types starts with. A failure shows when the question is asked. */
export function warmUpTypes(root: string, file: string): void {
  timed('Loading the compiler', async () => (await import('../types/program.js')).Program.warmUp(root, file)).catch(
    () => {},
  );
}

/** Loads types when they are first asked for. Once those of all files are, they answer for the source too. */
export function lazyTypes(root: string, files: Record<'all' | 'source', () => string[]>): LazyTypes {
  let all: ReturnType<LazyTypes['types']> | undefined;
  let source: ReturnType<LazyTypes['sourceTypes']> | undefined;
  const types: LazyTypes['types'] = () =>
    (all ??= timed('Reading the types', async () => {
      const [{ Program }, { IoReader }] = await Promise.all([import('../types/program.js'), import('../types/io.js')]);
      const program = await Program.loadOnDemand(root, files.all());
      return { program, io: new IoReader(program) };
    }));
  const loadSource: LazyTypes['sourceTypes'] = async () => {
    const { Program } = await import('../types/program.js');
    const alone = all
      ? undefined
      : await timed('Reading the types of the source alone', () => Program.loadSelfContained(root, files.source()));
    return alone ?? (await types()).program;
  };
  return { types, sourceTypes: () => (source ??= loadSource()) };
}
