// Runs in Node's thread for module hooks. Node never unloads an ES module, so each run gets its own URLs for the project's.
import type { InitializeHook, LoadFnOutput, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isProjectFile } from './project-files.js';

export interface HookSettings {
  tree: string;
  /** Memory that the worker writes: one number each, so that a change needs no message. */
  run: Int32Array;
  revision: Int32Array;
}

const MARK = /[?&]tdd-run=\d+/;

let settings: HookSettings;
const compiled = new Map<string, { revision: number; output: LoadFnOutput }>();

export const initialize: InitializeHook<HookSettings> = (given) => void (settings = given);

/** These hooks are the last to be registered and so the first to be asked. No other loader gets to see the mark. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const parentURL = context.parentURL?.replace(MARK, '');
  const resolved = await next(specifier.replace(MARK, ''), { ...context, parentURL });
  const isOwn = resolved.url.startsWith('file:') && isProjectFile(settings.tree, fileURLToPath(resolved.url));
  return isOwn ? { ...resolved, url: marked(resolved.url) } : resolved;
};

export const load: LoadHook = async (markedUrl, context, next) => {
  const url = markedUrl.replace(MARK, '');
  if (url === markedUrl) return next(url, context);
  const revision = Atomics.load(settings.revision, 0);
  const known = compiled.get(url);
  if (known?.revision === revision) return { ...known.output, shortCircuit: true };

  const { source, ...loaded } = await next(url, context);
  // Node takes a buffer away when it sends it to the worker, so only text can be given twice.
  const isText = typeof source === 'string' || !source || loaded.format === 'wasm';
  const output = { ...loaded, responseURL: markedUrl, source: isText ? source : new TextDecoder().decode(source) };
  // A query is the sign of a module mock, whose code depends on the test.
  if (!url.includes('?') && loaded.format !== 'wasm') compiled.set(url, { revision, output });
  return output;
};

function marked(url: string): string {
  return url.replace(/(?=#)|$/, `${url.includes('?') ? '&' : '?'}tdd-run=${Atomics.load(settings.run, 0)}`);
}
