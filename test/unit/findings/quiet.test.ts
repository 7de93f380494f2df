import { expect, it } from 'vitest';
import { isQuietName } from '../../../src/domain/quiet-names.js';
import { onlyFeedsQuietCalls } from '../../../src/findings/quiet.js';
import { parseCode } from '../../../src/syntax/tree.js';

/** Asks about the code that reads `HERE`. */
function onlyLogs(body: string) {
  const text = `class A { async run() { work(); ${body} } }`;
  const start = text.indexOf('HERE');
  return onlyFeedsQuietCalls(parseCode('a.ts', text), { start, end: start + 4 }, (name) => name === 'log.info');
}

it.each([
  'log.info(HERE);',
  'this.log.info(HERE);',
  'log?.info(HERE);',
  'if (HERE) await log.info();',
  'if (HERE) void log.info();',
  'HERE && log.info();',
  'if (HERE) { log.info(1); } else { log.info(2); }',
  'for (const item of HERE) log.info(item);',
  'try { work(); } catch (HERE) { log.info(); }',
  'const text = HERE; log.info(text);',
  'const text = HERE; log.info(text); save(other.text, (text) => text);',
  'if (HERE) { const text = format(); log.info(text); }',
])('folds away `%s`', (body) => {
  expect(onlyLogs(body)).toBe(true);
});

it.each([
  'save(HERE);',
  'log.info() && save(HERE);',
  'if (HERE) { log.info(); return; }',
  'if (HERE) log.info(); else save();',
  'if (HERE) save(); else log.info();',
  'if (HERE) isDone = true;',
  'for (const item of HERE) save(item);',
  'const text = HERE; log.info(text); save(text);',
  'const unused = HERE; log.info();',
  'count = HERE; log.info(count);',
])('keeps `%s`', (body) => {
  expect(onlyLogs(body)).toBe(false);
});

it.each([
  ...['logger.info', 'appLogging.write', 'log.info', '#log.write', 'mockLog.write', 'mockedLog.write', 'logMock.write'],
  ...[
    'console.error',
    'metrics.increment',
    'tracer.start',
    'debug',
    'output.trace',
    'logError',
    'warn',
    'core.warning',
    'gsap.fromTo',
  ],
])('%s is quiet', (name) => {
  expect(isQuietName(name)).toBe(true);
});

it.each([
  ...['toast.error', 'catalog.add', 'login.submit', 'debugger.attach', 'auth.logout', 'store.catalog', 'warnUser'],
  ...['core.setOutput', 'report.addMetric', 'undebug.run', 'lottieStore.save'],
])('%s is not quiet', (name) => {
  expect(isQuietName(name)).toBe(false);
});

it('takes a `log` whose answer is used for no logger', () => {
  expect([isQuietName('git.log', true), isQuietName('git.log', false)]).toEqual([false, true]);
});

it('takes the `logError` of `return logError(text)` for a logger', () => {
  expect(isQuietName('logError', true)).toBe(true);
});

it.each([
  ['MockInstrumentationService.startSpan', true],
  ['_crashReporterService.report', true],
  ['Sentry.captureMessage', true],
  ['startSpan', true],
  ['span.setAttribute', false],
  ['timeline.startSpan', false],
  ['contactTracing.notify', false],
  ['sales.report', false],
])('tells monitoring from a domain in %s', (name, isQuiet) => {
  expect(isQuietName(name)).toBe(isQuiet);
});

it.each([
  ['return tracer.startSpan({ name: HERE }, () => save());', true],
  ['const name = HERE; tracer.startSpan(name, () => save());', true],
  ['logger.debug(() => HERE);', true],
  ['tracer.startSpan(name, () => { logger.info(HERE); save(); });', true],
  ['tracer.startSpan(name, () => save(HERE));', false],
  ['if (HERE) await tracer.startSpan(name, save);', false],
  ['const id = HERE; tracer.startSpan(name, () => save(id));', false],
])('keeps the work that a span wraps loud in `%s`', (body, isQuiet) => {
  const text = `async function run() { work(); ${body} }`;
  const start = text.indexOf('HERE');
  expect(onlyFeedsQuietCalls(parseCode('a.ts', text), { start, end: start + 4 }, isQuietName)).toBe(isQuiet);
});
