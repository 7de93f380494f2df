import { ts } from '@ts-morph/common';
import { sortBy } from '../../domain/collections.js';
import { inner } from '../nodes.js';
import type { Program } from '../program.js';
import { namesakesOf } from './namesakes.js';
import { fieldsIn, valueOf, type Invocation, type Rewrite } from './sent-values.js';

/** For each argument, the likeliest mix-up of it or of one of its fields. */
export function wrongArguments(program: Program, call: Invocation): Rewrite[] {
  return (call.arguments ?? []).flatMap((argument) => {
    const values = [inner(argument), ...fieldsIn(argument).map(valueOf)].flatMap((value) =>
      ts.isArrayLiteralExpression(value) ? value.elements.map(inner) : value,
    );
    const mixUps = values.flatMap((node) => namesakesOf(program, node).map((namesake) => ({ node, ...namesake })));
    const [likeliest] = sortBy(mixUps, ({ likelihood }) => -likelihood);
    if (!likeliest) return [];
    const { node, text } = likeliest;
    return { node, replacement: ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ${text}` : text };
  });
}
