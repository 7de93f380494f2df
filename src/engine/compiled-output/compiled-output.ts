import fs from 'node:fs';
import path from 'node:path';
import { CannotRunError } from '../../domain/errors.js';
import { isInOutDir, isTypeScript, sourcePathsOf, type Build } from '../../project/build.js';
import { CODE_FILE } from '../../project/file-names.js';
import { isInside, relativePath } from '../../project/paths.js';
import type { Snapshot } from '../../project/snapshot.js';
import { runCopySteps } from './copy-steps.js';
import { Emitter } from './emitter.js';
import { takeOver } from './own-folder.js';

/** The build's output in a snapshot, made from the snapshot's source, whatever the user's own output holds. */
export class CompiledOutput {
  /** The snapshot, with writes that `update` compiles. */
  readonly snapshot: Snapshot;
  private readonly emitters: Emitter[];
  /** Each source by the path of its output. */
  private readonly sources = new Map<string, string>();
  /** The outputs that are plain copies of code. */
  private readonly copies = new Set<string>();
  private readonly changed = new Set<string>();

  constructor(
    private readonly plain: Snapshot,
    private readonly build: Build,
  ) {
    for (const folder of this.outDirs) {
      if (!isInside(plain.places.prefix, folder))
        throw new CannotRunError(
          `The compiler writes to ${folder}, far outside the project. Set outDir to a folder in it.`,
        );
      takeOver(plain, folder);
      fs.mkdirSync(folder, { recursive: true });
    }
    this.emitters = build.compilations.map((compilation) => new Emitter(plain, compilation));
    this.emit(() => true);
    runCopySteps(plain, build.copySteps);
    this.findCopies();
    this.snapshot = {
      ...plain,
      write: (file, content) => {
        plain.write(file, content);
        this.changed.add(file);
      },
      repair: (touched) => {
        plain.repair(touched);
        runCopySteps(plain, build.copySteps);
      },
    };
  }

  sourceOf(output: string): string | undefined {
    return this.sources.get(output);
  }

  /** Of several outputs, such as one for each module format, it gives the nearest to the file `near`. */
  outputOf(source: string, near = ''): string | undefined {
    const distance = (output: string): number => path.posix.relative(near, output).split('../').length;
    const outputs = [...this.sources].filter(([, from]) => from === source).map(([output]) => output);
    return outputs.sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Whether an earlier build left the file, from a source that is gone or, in a hook, is not staged. */
  isLeftOver(file: string): boolean {
    return !this.sources.has(file) && isInOutDir(this.build, file) && !this.build.keptFiles.includes(file);
  }

  /** Compiles what has been written since the last time. */
  update(): void {
    if (this.changed.size === 0) return;
    for (const emitter of this.emitters) emitter.reload([...this.changed]);
    this.emit((source, output) => this.changed.has(source) || !this.sources.has(output));
    for (const copy of this.copies) {
      const source = this.sources.get(copy) as string;
      if (this.changed.has(source)) this.write(copy, fs.readFileSync(path.join(this.plain.root, source)));
    }
    this.changed.clear();
  }

  private emit(isWanted: (source: string, output: string) => boolean): void {
    for (const emitter of this.emitters) {
      for (const source of emitter.sources()) {
        const output = emitter.outputOf(source);
        if (output === source || !isWanted(source, output)) continue;
        if (isTypeScript(source) || !isInOutDir(this.build, source)) {
          this.write(output, emitter.emit(source));
          this.sources.set(output, source);
        }
      }
    }
  }

  private write(output: string, content: string | Uint8Array): void {
    const file = path.join(this.plain.root, output);
    if (!isInside(this.plain.places.prefix, file)) return;
    takeOver(this.plain, path.dirname(file));
    this.plain.write(output, content);
  }

  /** JavaScript that the build copies is source too, and its copy has to follow it. */
  private findCopies(): void {
    const { root } = this.plain;
    const contentOf = (file: string): string | undefined => {
      const absolute = path.join(root, file);
      return fs.statSync(absolute, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(absolute, 'utf8') : undefined;
    };
    for (const folder of this.outDirs) {
      for (const name of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
        const copy = relativePath(root, path.join(folder, name));
        const content = CODE_FILE.test(copy) && !this.sources.has(copy) ? contentOf(copy) : undefined;
        const source = content && sourcePathsOf(this.build, copy).find((file) => contentOf(file) === content);
        if (!source) continue;
        this.sources.set(copy, source);
        this.copies.add(copy);
      }
    }
  }

  private get outDirs(): string[] {
    return this.build.compilations.flatMap(({ outDir }) =>
      outDir && outDir !== '.' ? path.join(this.plain.root, outDir) : [],
    );
  }
}
