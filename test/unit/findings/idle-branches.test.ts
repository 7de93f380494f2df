import { expect, it } from 'vitest';
import { isQuietName } from '../../../src/domain/quiet-names.js';
import { isIdle, onlyDropsEmptyValue, onlyListensToLog } from '../../../src/findings/idle-branches.js';
import { parseCode } from '../../../src/syntax/tree.js';

/** Asks about the code between « and ». */
function isMarkedIdle(marked: string) {
  const span = { start: marked.indexOf('«'), end: marked.indexOf('»') - 1 };
  return isIdle(parseCode('a.ts', marked.replace(/[«»]/g, '')), span, isQuietName);
}

it.each([
  'try { a(); } catch (error) «{ logger.error(error); }»',
  'try { a(); } catch (error) «{ logger.error(error); throw error; }»',
  'try { a(); } catch (error) «{ next(error); }»',
  'a().catch(«(error) => console.error(error)»)',
  'a().then(b, (error) => «{ console.error(error); return Promise.reject(error); }»)',
  'a().pipe(catchError(«(error) => throwError(() => error)»))',
  'a().subscribe({ error(error) «{ logger.warn(error); }» })',
  "if («!a()») logger.warn('none');",
  "b(a() ?? «''»)",
  'b(a() || «[]»)',
])('sees nothing to test in %s', (code) => {
  expect(isMarkedIdle(code)).toBe(true);
});

it.each([
  "try { a(); } catch (error) «{ logger.error(error); throw new Error('other'); }»",
  'try { a(); } catch (error) «{ undo(); throw error; }»',
  'try { a(); } catch (error) «{ throw other; }»',
  'a().catch(«() => null»)',
  'a().then(«(value) => next(value)»)',
  "b(a() ?? «'nameless'»)",
])('sees behaviour in %s', (code) => {
  expect(isMarkedIdle(code)).toBe(false);
});

it.each([
  ['if (key) { core.debug(key); return key; } return undefined;', true],
  ['if (key) return key;', true],
  ['if (key) { save(key); return key; }', false],
  ["if (key) return key; return 'main';", false],
  ['if (key) return key; else throw new Error();', false],
])('%s only drops an empty value: %s', (body, isDropped) => {
  const code = 'function read() { ' + body + ' }';
  const start = code.indexOf('key');
  expect(onlyDropsEmptyValue(parseCode('a.ts', code), { start, end: start + 3 }, isQuietName)).toBe(isDropped);
});

it.each([
  ["host.onDidChange((event) => { if (!event.isOurs) return; logger.debug('changed'); })", true],
  ["socket.on('open', () => logger.info('open'))", true],
  ["socket.on('error', (error) => logger.error(error))", false],
  ["socket.on('open', () => { logger.info('open'); flush(); })", false],
  ["socket.on('open', () => {})", false],
  ["disk.write(text, () => logger.info('written'))", false],
])('%s only listens to log: %s', (code, expected) => {
  const span = { start: 0, end: code.length };
  expect(onlyListensToLog(parseCode('a.ts', code), span, (callee) => callee.startsWith('logger.'))).toBe(expected);
});
