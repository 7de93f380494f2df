import type { Manifest } from './packages.js';

/** Best first. No other name is guessed at, since that script may run tests against real services. */
const NAMES = ['test', 'test:unit', 'test-unit', 'tests:unit', 'unit', 'unit-test', 'unit-tests', 'tests'];
const NPM_PLACEHOLDER = 'no test specified';

export interface TestScript {
  name: string;
  text: string;
}

/** The script that runs the project's tests: `test`, or else the one for its unit tests. */
export function testScriptOf({ scripts = {} }: Manifest): TestScript | undefined {
  return NAMES.map((name) => ({ name, text: scripts[name] })).find(
    (script): script is TestScript =>
      typeof script.text === 'string' && script.text.trim() !== '' && !script.text.includes(NPM_PLACEHOLDER),
  );
}
