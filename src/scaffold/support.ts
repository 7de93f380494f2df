import fs from 'node:fs';
import { stripTypes } from './model/strip-types.js';
import type { Style } from './style.js';

const template = fs.readFileSync(new URL('../../templates/fakes.ts', import.meta.url), 'utf8');

export const HELPERS = [...template.matchAll(/^export (?:async )?function (\w+)/gm)].map(([, name]) => name as string);
export const HELPER_TYPES = ['Part'];

/** Jest is told what to leave real, where Vitest is told what to fake. */
const JEST_CLOCK = `const others = ['hrtime', 'nextTick', 'performance', 'queueMicrotask', 'setImmediate', 'clearImmediate'] as const;
  jest.useFakeTimers({ doNotFake: timers ? [...others] : [...others, ...timeouts] });`;
/** Before version 28 it takes no list. */
const OLD_JEST_CLOCK = `jest.useFakeTimers('modern');`;

/** The support file, for this project's runner and language. */
export function renderSupport({ api, apiModule, isTypeScript, modules }: Style, runnerMajor: number): string {
  const importLine = `import { afterEach, expect, ${api} } from '${apiModule ?? (api === 'vi' ? 'vitest' : '@jest/globals')}';\n`;
  let code = template.replace(/^import .*\n/m, apiModule === undefined && api === 'jest' ? '' : importLine);
  if (api === 'jest') {
    code = code.replace(/vi\.useFakeTimers\(.*/, JEST_CLOCK).replace(/\bvi\./g, 'jest.');
    if (runnerMajor < 28)
      code = code.replace(
        /, \{ timers = false \} = \{\}\): void \{[^]*?doNotFake.*/,
        `, _options = {}): void {\n  ${OLD_JEST_CLOCK}`,
      );
  }
  if (isTypeScript) return code;
  code = stripTypes(code);
  if (modules !== 'commonjs') return code;
  const required = code.replace(/^import (\{.*\}) from (.*);/m, 'const $1 = require($2);').replace(/^export /gm, '');
  return `${required}\nmodule.exports = { ${HELPERS.join(', ')} };\n`;
}
