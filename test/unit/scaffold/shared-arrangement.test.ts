import { expect, it } from 'vitest';
import { shareArrangement } from '../../../src/scaffold/render/shared-arrangement.js';

const OPENING = 'const { bank, store } = setUp();';
const ACCOUNT = "const account = fake<Account>('account', { id: 'account-1', open: strict(), commit: strict() });";
const FIND = "when(store.find, 'account-1').resolves(account);";
const testWith = (...lines: string[]) => ({
  ...{ title: "'a'", isAsync: false, arrange: lines.join('\n') },
  ...{ act: 'bank.open();', assert: 'expect(account.open).toHaveBeenCalled();' },
});
const usual = () => [1, 2, 3].map((n) => testWith(OPENING, ACCOUNT, FIND, `whenever(store.count).returns(${n});`));
const share = (tests) => shareArrangement(tests, 'setUpOpen', ['bank']);

it('moves what tests arrange alike into one function, and leaves each its difference', () => {
  const { helper, tests } = share(usual());
  expect(helper.split('\n')).toEqual([
    ...['function setUpOpen() {', 'const context = setUp();', 'const { store } = context;', ACCOUNT, FIND],
    ...['return { ...context, account };', '}'],
  ]);
  expect(tests[1].arrange).toBe('const { bank, store, account } = setUpOpen();\nwhenever(store.count).returns(2);');
});

it.each([
  ['needs only a part of it', [OPENING, ACCOUNT]],
  ['builds the subject in another way', ['const { bank, store } = setUp({ limit: 0 });', ACCOUNT, FIND]],
  ['uses the subject before it', [OPENING, 'bank.close();', ACCOUNT, FIND]],
  ['gives the same fake another answer first', [OPENING, ACCOUNT, "when(store.find, 'b').resolves(null);", FIND]],
])('leaves alone a test that %s', (_, lines) => {
  const { helper, tests } = share([...usual(), testWith(...lines)]);
  expect([helper.includes(FIND), tests[3].arrange]).toEqual([true, lines.join('\n')]);
});

it('tells apart the fakes that mocked() wraps', () => {
  const find = 'vi.mocked(store.find).mockResolvedValue(account);';
  const tests = [1, 2, 3].map((n) => testWith(OPENING, ACCOUNT, find, `vi.mocked(store.count).mockReturnValue(${n});`));
  expect(share(tests).helper).toContain(find);
});

it('waits for a set-up that is async', () => {
  const { helper, tests } = share(
    [1, 2, 3].map(() => testWith('const { bank, store } = await setUp();', ACCOUNT, FIND)),
  );
  expect(helper).toContain('async function setUpOpen() {\nconst context = await setUp();');
  expect(tests[0].arrange).toBe('const { bank, account } = await setUpOpen();');
});

it('shares nothing that the first test does not arrange', () => {
  expect(share([testWith(OPENING), ...usual()]).helper).toBeUndefined();
});

it('shares nothing that is quicker to read again', () => {
  expect(share(usual().slice(1)).helper).toBeUndefined();
});
