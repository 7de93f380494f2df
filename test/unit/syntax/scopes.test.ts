import { expect, it } from 'vitest';
import { Scopes } from '../../../src/syntax/scopes.js';
import { parseCode, pathTo } from '../../../src/syntax/tree.js';

function analyse(text: string) {
  const ast = parseCode('a.tsx', text);
  const nodeAt = (word: string) => pathTo(ast, { start: text.indexOf(word), end: text.indexOf(word) + word.length })[0];
  return { scopes: new Scopes(ast), nodeAt };
}

it('knows which names are in scope at a place', () => {
  const { scopes, nodeAt } = analyse(`import imported from 'a';
    describe('a', () => { let outer; it('b', ({ param }) => { { const inner = 1; var hoisted; } HERE; }); });
    function other() { const elsewhere = 1; }`);
  const names = ['imported', 'outer', 'param', 'inner', 'hoisted', 'other', 'elsewhere', 'describe'];
  expect(names.filter((name) => scopes.isInScope(name, nodeAt('HERE')))).toEqual([
    'imported',
    'outer',
    'param',
    'hoisted',
    'other',
  ]);
});

it('finds the uses of a variable, and not those of its namesakes', () => {
  const { scopes, nodeAt } = analyse(`let Card = 1;
    use(Card, { Card });
    other.Card({ Card: 1 }, (Card) => Card);
    Card = <Card></Card>;
    ({ a: Card } = other);
    type Same = typeof Card;`);
  expect(scopes.referencesTo(nodeAt('Card')).map(({ loc }) => loc.start.line)).toEqual([2, 2, 4, 4, 5, 6]);
});

it('lists the free names, each with whether only types use it', () => {
  const { scopes } = analyse(`interface Own<T> extends Base { find(id: Id, ...rest: T[]): ns.Row; field: [label: Both] }
    type Alias = { [K in keyof Own<1>]: (arg: K) => void };
    enum Colour { Red }
    class Local { constructor(private readonly store: Store) { store.open(Colour.Red); } }
    const made = new Both({ key: value, short }) as Alias;
    assigned = function again() { again(<div id="a"><Page.Head /></div>); };`);
  const free = [...scopes.freeNames()].map(([name, { isType }]) => (isType ? `type ${name}` : name));
  expect(free.sort()).toEqual([
    ...['Both', 'Page', 'assigned', 'short'],
    ...['type Base', 'type Id', 'type Store', 'type ns', 'value'],
  ]);
});
