// Vitest loads a package only once in a process, so later runs would miss the side effects of loading it.
import { noteGenerators } from '../../../runtime/random.js';
import type { SharedState } from '../../../runtime/shared-state.js';
import { workerGlobals, type Collector } from './internals.js';

type Load = (id: string) => Promise<unknown>;

/** Keeps what packages set up as they load, and adds again the hooks that they added, as Testing Library does to clean up. */
export class LoadedPackages {
  private readonly hooks = new Map<string, Parameters<Collector['on']>[]>();
  private readonly usedInRun = new Set<string>();

  constructor(
    private readonly shared: SharedState,
    private readonly currentSuite: () => Collector,
  ) {
    const { moduleRunner, executor } = workerGlobals.__vitest_mocker__;
    const loader = (moduleRunner?.evaluator ?? executor) as Record<string, Load>;
    const method = moduleRunner ? 'runExternalModule' : 'interopedImport';
    const load = (loader[method] as Load).bind(loader);
    loader[method] = (id) => (this.hooks.has(id) ? this.loadAgain(id, load) : this.loadFirst(id, load));
  }

  endRun(): void {
    this.usedInRun.clear();
  }

  private async loadFirst(id: string, load: Load): Promise<unknown> {
    const added: Parameters<Collector['on']>[] = [];
    this.hooks.set(id, added);
    this.usedInRun.add(id);
    const keep = this.shared.keepChanges();
    const suite = this.currentSuite();
    const { on } = suite;
    let isLoading = true;
    const noting: Collector['on'] = (...hook) => {
      if (isLoading) added.push(hook);
      on(...hook);
    };
    suite.on = noting;
    try {
      return this.shared.httpMocks.note(id, noteGenerators(id, await load(id)));
    } finally {
      isLoading = false;
      if (suite.on === noting) suite.on = on;
      keep();
    }
  }

  private loadAgain(id: string, load: Load): Promise<unknown> {
    if (!this.usedInRun.has(id)) for (const hook of this.hooks.get(id) ?? []) this.currentSuite().on(...hook);
    this.usedInRun.add(id);
    return load(id);
  }
}
