// Runs in Node's thread for module hooks.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { createHooks, type HookSettings } from './es-module-hooks.js';

let hooks: ReturnType<typeof createHooks>;

export const initialize: InitializeHook<HookSettings> = (settings) => void (hooks = createHooks(settings));
export const resolve: ResolveHook = (...args) => hooks.resolve(...args);
export const load: LoadHook = (...args) => hooks.load(...args);
