import { expect, it } from 'vitest';
import { blameSwallowed } from '../../../src/findings/swallowed.js';
import { evidenceOf, TEST } from '../../support/evidence.js';

const { cleanRun, call, mutant, context } = await evidenceOf({
  'src/a.ts': `import os from 'node:os';
    import { join } from 'path';
    export function run(deps, isOn) {
      if (isOn) os.setPriority(1);
      return [os.arch(), join('a'), deps.matchRoute(), deps.matchOrders(), deps.matchMedia(), deps.save()];
    }`,
  [TEST]: `vi.mock('node:os'); vi.mock('path');
    const deps = { matchRoute: vi.fn(), matchOrders: vi.fn(), matchMedia: vi.fn(), save: vi.fn() };`,
});

it.each([
  [{ to: 'os.arch', site: '' }, false],
  [{ to: 'join', site: '' }, false],
  [{ to: 'os.setPriority', site: '' }, true],
  [{ to: 'deps.matchRoute', returns: true }, false],
  [{ to: 'deps.matchOrders', returns: [1] }, true],
  [{ to: 'deps.matchMedia', returns: { matches: false } }, false],
  [{ to: 'deps.save', returns: true }, true],
])('blames a dropped or repeated %o: %s', (given, isBlamed) => {
  const file = cleanRun([given]);
  for (const sent of [[], [given, given]]) {
    const differences = file.expected.differences(sent.map(call)).map((difference) => ({ file, difference }));
    expect(blameSwallowed(mutant('isOn -> true'), { differences }, context)?.quiet).toBe(isBlamed ? false : undefined);
  }
});
