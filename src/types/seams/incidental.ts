// What a call carries or does besides its purpose. A test that pinned it would only be in the way.
import { wordsOf } from './names.js';

/** Each is tried on a name's words, joined by spaces. */
const INCIDENTAL_VALUES = [
  /\b(timeout|retry|retries|attempts|backoff|delay|interval|concurrency|debounce|throttle|jitter|keep alive)\b/,
  /\b((batch|chunk|buffer|pool) size|high water mark|max buffer|encoding|agent|dispatcher)$/,
  /\b(signal|(abort|cancel|cancellation) (token|controller)|progress)$/,
  /\b(ctx|context|logger|logging|span|tracer|telemetry|metrics|cause|stack)$/,
  /^(log|debug|verbose|silent|quiet)\b|\b(trace|span|correlation) id$/,
];

const INCIDENTAL_CALLS = [
  /^(close|dispose|destroy|disconnect|release|unref|unsubscribe|unobserve|quit|terminate|shutdown|off)$/,
  /^(clean ?up|tear ?down|dispose)\b|^(clear (timeout|interval|immediate)|remove (all |event )?listeners?)$/,
  /^(sleep|delay|wait|tick|next tick|yield)$|^set (max listeners|no delay|keep alive|encoding|context)$/,
  /^(log|debug|trace|print|warn|measure)\b|\b(progress|spinner|breadcrumb|metrics?|timing|telemetry)\b/,
];

const INCIDENTAL_RECEIVER =
  /\b(spinner|progress( bar)?|span|timer|stopwatch|histogram|stderr|output channel|analytics|profiler)( service)?$/;

/** Whether an argument or field of this name only tunes, cancels or traces the call. */
export function isIncidentalValue(name: string): boolean {
  return INCIDENTAL_VALUES.some((pattern) => pattern.test(spaced(name)));
}

/** Whether a function of this name only tidies up, waits or tells how the work is going. */
export function isIncidentalCall(name: string): boolean {
  return !/^log (in|out|on|off)\b/.test(spaced(name)) && INCIDENTAL_CALLS.some((pattern) => pattern.test(spaced(name)));
}

/** Whether an object of this name only shows or measures the work. */
export function isIncidentalReceiver(name: string): boolean {
  return INCIDENTAL_RECEIVER.test(spaced(name));
}

function spaced(name: string): string {
  return wordsOf(name).join(' ');
}
