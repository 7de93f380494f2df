// Sinon keeps its stubs and fake timers in the package, which outlives a run. A test that fails may not restore them.
import { isObject } from '../../../runtime/doubles.js';

const SINON = /^sinon$|node_modules[\\/]sinon[\\/](lib|pkg)[\\/]sinon(-esm)?\.[cm]?js$/;

interface Sandbox {
  restore(): void;
}

interface Sinon extends Sandbox {
  createSandbox: (...options: unknown[]) => Sandbox;
}

export class SinonSandboxes {
  private readonly copies = new Set<Sinon>();
  private readonly made: Sandbox[] = [];

  /** Call with each package that has loaded, by its name or its file. */
  note(file: string, exports: unknown): void {
    if (SINON.test(file)) this.watch(exports);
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
