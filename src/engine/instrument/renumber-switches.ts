import type { Node, StringLiteral } from '@babel/types';
import { dottedName, walk } from '../../syntax/tree.js';

const SWITCH = /^stry(MutAct|Cov)_9fa48$/;

/** Stryker numbers the switches of each tree from 0, while a file that it is shown in parts needs each number once. */
export function renumberSwitches(code: Node, numberFor: (index: number) => number): void {
  const ids = new Set<StringLiteral>();
  walk(code, (node, [call]) => {
    const isSwitch = call?.type === 'CallExpression' && SWITCH.test(dottedName(call.callee) ?? '');
    if (isSwitch && node.type === 'StringLiteral') ids.add(node);
  });
  for (const id of ids) id.value = String(numberFor(Number(id.value)));
}
