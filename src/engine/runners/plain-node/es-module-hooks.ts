// Node never unloads an ES module, so each run gets its own URLs for the project's.
import type { LoadFnOutput, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isProjectFile } from './project-files.js';

export interface HookSettings {
  tree: string;
  /** Counts the times that these hooks have been registered. Only the last set is at work. */
  layer: number;
  /** Memory that the worker writes, one number each, so that a change needs no message. */
  counters: Record<'run' | 'revision' | 'layer', Int32Array>;
}

const MARK = /[?&]tdd-run=\d+/;

/**
 * The hooks must be the first to be asked, so that no other loader gets to see the mark. They answer at once where the
 * next hook does, and so serve both `register` and `registerHooks`.
 */
export function createHooks({ tree, layer, counters }: HookSettings): { resolve: ResolveHook; load: LoadHook } {
  const compiled = new Map<string, { revision: number; output: LoadFnOutput }>();
  const count = (name: keyof typeof counters): number => Atomics.load(counters[name], 0);
  const isOwn = (url: string): boolean => url.startsWith('file:') && isProjectFile(tree, fileURLToPath(url));
  const marked = (url: string): string =>
    url.replace(/(?=#)|$/, `${/^[^#]*\?/.test(url) ? '&' : '?'}tdd-run=${count('run')}`);

  return {
    resolve(specifier, context, next) {
      if (layer !== count('layer') || [...context.conditions].includes('require')) return next(specifier, context);
      const parentURL = context.parentURL?.replace(MARK, '');
      return andThen(next(specifier.replace(MARK, ''), { ...context, parentURL }), (resolved) =>
        isOwn(resolved.url) ? { ...resolved, url: marked(resolved.url) } : resolved,
      );
    },
    load(markedUrl, context, next) {
      const url = markedUrl.replace(MARK, '');
      if (url === markedUrl) return next(url, context);
      const known = compiled.get(url);
      if (known?.revision === count('revision')) return { ...known.output, shortCircuit: true };
      return andThen(next(url, context), (loaded) => {
        // Node would take the URL that a loader answers with for the module's own.
        const output = { ...loaded, responseURL: undefined };
        // A query is the sign of a module mock, whose code depends on the test.
        if (url.includes('?') || loaded.format === 'wasm') return output;
        // Node takes a buffer away when it sends it to the worker, so only text can be given twice.
        if (output.source && typeof output.source !== 'string') output.source = new TextDecoder().decode(output.source);
        compiled.set(url, { revision: count('revision'), output });
        return output;
      });
    },
  };
}

function andThen<From, To>(value: From | Promise<From>, use: (value: From) => To): To | Promise<To> {
  return value instanceof Promise ? value.then(use) : use(value);
}
