import { expect, it } from 'vitest';
import { Names } from '../../../src/scaffold/model/names.js';
import { nameAnswer, shareInputs } from '../../../src/scaffold/render/shared-inputs.js';
import { ValueWriter } from '../../../src/scaffold/render/values.js';
import { data, plain, query, returns, seen, step } from '../../support/cases.js';

const values = new ValueWriter({ enumMembers: new Map() }, new Names([]), []);
const MAIL = { to: 'ada@example.com', from: 'bob@example.com', subject: 'Hello World', kind: 'draft' };
const LITERAL = values.given(data(undefined, MAIL));

function share(mails: object[], kind: object = { kind: 'string' }) {
  const args = mails.map((mail) => data(undefined, mail));
  const { helpers, tests } = shareInputs(
    args.map((arg) => ({ arrange: null, act: `send(${values.given(arg)});`, assert: '' })),
    args.map((arg) => seen({ steps: [step(0, [arg])] })),
    [{ name: 'mail', shape: { kind: 'object', fields: [{ name: 'kind', shape: kind }] } }],
    values,
    new Set(),
  );
  return { helpers, acts: tests.map(({ act }) => act) };
}

it('writes a large argument once, and in each test what that changes', () => {
  expect(share([MAIL, { ...MAIL, to: '' }, { ...MAIL, cc: 'x' }, { to: 'a' }])).toEqual({
    helpers: [`function usualMail() {\nreturn ${LITERAL};\n}`],
    acts: [
      'send(usualMail());',
      "send({ ...usualMail(), to: '' });",
      "send({ ...usualMail(), cc: 'x' });",
      "send({ to: 'a' });",
    ],
  });
});

it('keeps a literal type from widening, or else leaves the argument where it is', () => {
  const exact = { kind: 'fixed', value: plain('draft') };
  const listed = { ...MAIL, tags: { kind: 'list', of: 'array', items: [] } };
  expect(share([MAIL, MAIL, MAIL], exact).helpers[0]).toContain('} as const;');
  expect(share([listed, listed, listed], exact).helpers).toEqual([]);
});

it('names an answer that is passed on', () => {
  const passedOn = seen({
    calls: [query('get', [], { how: 'returns', value: data(undefined, MAIL) })],
    outcome: returns(MAIL),
  });
  const test = { arrange: `when(get).returns(${LITERAL});`, act: null, assert: `expect(load()).toEqual(${LITERAL});` };
  expect(nameAnswer(test, passedOn, values)).toMatchObject({
    arrange: `const answer = ${LITERAL} as const;\nwhen(get).returns(answer);`,
    assert: 'expect(load()).toEqual(answer);',
  });
});
