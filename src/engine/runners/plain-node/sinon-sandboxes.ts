// Sinon keeps its stubs and fake timers in the package, which outlives a run. A test that fails may not restore them.
import fs from 'node:fs';
import { isObject } from '../../../runtime/doubles.js';
import { importFrom } from './internals.js';

const SINON = /node_modules[\\/]sinon[\\/](lib|pkg)[\\/]sinon(-esm)?\.[cm]?js$/;

const { readFileSync } = fs;

interface Sandbox {
  restore(): void;
}

interface Sinon extends Sandbox {
  createSandbox: (...options: unknown[]) => Sandbox;
}

export class SinonSandboxes {
  private readonly copies = new Set<Sinon>();
  private readonly made: Sandbox[] = [];
  private readonly searched = new Set<string>();

  /** Call with each package file that `require` has loaded. */
  note(file: string, exports: unknown): void {
    if (SINON.test(file)) this.watch(exports);
  }

  /** Sinon's ES module is a copy of its own, and no hook sees it load. So it is imported as a file that names it would. */
  async noteImporter(file: string): Promise<void> {
    if (this.searched.has(file)) return;
    this.searched.add(file);
    if (readFileSync(file, 'utf8').includes('sinon')) this.watch(await importFrom(file, 'sinon').catch(() => {}));
  }

  restore(): void {
    for (const sandbox of [...this.made.splice(0).reverse(), ...this.copies]) {
      try {
        sandbox.restore();
      } catch {
        // What it stubbed has been frozen since. If that matters, the file fails without a mutant and gets a new process.
      }
    }
  }

  private watch(exports: unknown): void {
    const sinon = (isObject(exports) && 'default' in exports ? exports.default : exports) as Sinon | undefined;
    if (typeof sinon?.createSandbox !== 'function' || this.copies.has(sinon)) return;
    this.copies.add(sinon);
    sinon.createSandbox = new Proxy(sinon.createSandbox, {
      apply: (create, receiver, options: unknown[]) => {
        const sandbox = create.apply(receiver, options);
        this.made.push(sandbox);
        return sandbox;
      },
    });
  }
}
