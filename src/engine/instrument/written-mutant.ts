import type { Mutant } from '../../domain/mutant.js';
import { parseCode, pathTo } from '../../syntax/tree.js';

/** Their replacement may bind less tightly than what it replaces, as when `!(a || b)` becomes `a || b`. */
const MAY_BIND_LOOSER = new Set(['LogicalOperator', 'BooleanLiteral', 'MethodExpression']);

/** A file's text with one mutant in it, and no switch. */
export function writeMutant(text: string, mutant: Mutant): string {
  return text.slice(0, mutant.start) + replacementIn(text, mutant) + text.slice(mutant.end);
}

function replacementIn(text: string, mutant: Mutant): string {
  const { file, mutatorName, replacement, start } = mutant;
  if (!MAY_BIND_LOOSER.has(mutatorName) || replacement === 'true' || replacement === 'false') return replacement;
  const holders = pathTo(parseCode(file, text), mutant);
  const beginsStatement = holders.some((node) => node.type === 'ExpressionStatement' && node.start === start);
  // Without the `0,` the statement would begin with a bracket, and continue the line before it.
  return `${beginsStatement ? '0, ' : ''}(${replacement})`;
}
