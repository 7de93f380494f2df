import { ts } from '@ts-morph/common';
import { expect, it } from 'vitest';
import { branchesIn } from '../../../src/scaffold/model/branches.js';
import { noteBranches, titlesOfTodos } from '../../../src/scaffold/render/branch-names.js';
import { seen, throws } from '../../support/cases.js';

const branchesOf = (code: string) => branchesIn([ts.createSourceFile('a.ts', code, ts.ScriptTarget.Latest, true)]);

it.each([
  ['!user', 'the user is not set'],
  ['user == null', 'the user is missing'],
  ['loan.renewals >= MAX_RENEWALS', "the loan's renewals are at least the max renewals"],
  ['!(total > 5 && user.isActive)', 'the total is at most 5 or the user is not active'],
  ['todo.userId !== userId', "the todo's user ID is not the given one"],
  ['items.length === 0', 'the items are empty'],
  ['status !== Status.Paid', 'the status is not Paid'],
  ['!name.startsWith("a")', 'the name does not start with "a"'],
  ['await this.store.findBySlug(item.slug)', 'findBySlug finds something'],
  ["typeof err === 'string'", 'the error is a string'],
  ['!Array.isArray(input)', 'the input is no list'],
  ["'code' in error", 'the error has the code'],
  ["!req.headers['x-key']", 'the x-key header is not set'],
  ['!order.items.some((item) => item.isFree)', 'no item matches'],
  ['!isGhes()', 'isGhes returns false'],
  ['a && (b || c)', '`a && (b || c)` is true'],
  ['n % 2', '`n % 2` is true'],
])('says %s as "%s"', (condition, words) => {
  expect(branchesOf(`if (${condition}) go();`)[0].when).toBe(`when ${words}`);
});

it('names few todos, unless they are an outline', () => {
  const branches = branchesOf('if (a > 1) throw new Gone(); try { save(); } catch {} if (b) go(); else stop();');
  expect(titlesOfTodos(branches, false)).toEqual([
    'fails with Gone when a is over 1',
    'handles the case where save fails',
    'covers 2 more branches that no test takes',
  ]);
  expect(titlesOfTodos(branches, true)).toHaveLength(4);
});

it('knows which of two bare throws a case took', () => {
  const code = 'if (a > 1) throw new Error(); if (b > 2) throw new Error();';
  const mutants = ['a > 1', 'b > 2'].map((text, id) => ({
    id,
    start: code.indexOf(text),
    end: code.indexOf(text) + 5,
  }));
  const failure = throws(new Error());
  const cases = [{ covered: [0], outcome: failure }, { covered: [0, 1], outcome: failure }, { covered: [0, 1] }].map(
    seen,
  );
  noteBranches({ subjects: [{ targets: [{ branches: branchesOf(code) }] }] }, [{ cases }], mutants);
  expect(cases.map(({ branches }) => branches)).toEqual([['a is over 1'], ['b is over 2'], []]);
});
