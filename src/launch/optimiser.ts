// V8 optimises a function as soon as it is warm. An audit runs much code a few times only, so most of that work is lost,
// and its threads take cores from the workers.
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';

/** By Node's major version, because V8 renames its flags and complains of unknown ones. Node 24 gains nothing. */
const FLAGS: Record<string, string> = {
  20: '--interrupt-budget=1000000',
  22: '--invocation-count-for-turbofan=20000',
};

/** The flags with which Node waits about seven times as long before it optimises a function. */
export function lateOptimiserFlags(): string[] {
  const flag = FLAGS[Number.parseInt(process.versions.node)];
  return flag ? [flag] : [];
}

/** Does so in this process. Node must compile its own modules that load later, so those in use should be loaded first. */
export function optimiseLate(): void {
  for (const flag of lateOptimiserFlags()) setV8Flag(flag);
}

export function setV8Flag(flag: string): void {
  (createRequire(import.meta.url)('node:v8') as typeof V8).setFlagsFromString(flag);
}
