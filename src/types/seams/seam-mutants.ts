// The mistakes that people make in a call to a collaborator.
import { ts } from '@ts-morph/common';
import type { Mutant, Position } from '../../domain/mutant.js';
import { callAt, type Place } from '../call-site.js';
import { calleeOf, inner } from '../nodes.js';
import type { Program } from '../program.js';
import { droppedCall } from './dropped-call.js';
import { isIncidentalReceiver } from './incidental.js';
import { missingArguments } from './missing-argument.js';
import { nameOf } from './sent-values.js';
import { wrongArguments } from './wrong-argument.js';

/**
 * The seam mutants of one call, whose file holds `text`. Each replacement is an expression, with three exceptions:
 * `...{}` for a field, `...[]` for an argument, and `key: namesake` for a shorthand field.
 */
export function seamMutantsAt(program: Program, site: Place, text: string): Omit<Mutant, 'id'>[] {
  const call = callAt(program, site);
  if (!call || ts.isTaggedTemplateExpression(call) || call.getText() !== text.slice(site.start, site.end)) return [];
  const callee = calleeOf(call);
  if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return [];
  if (ts.isPropertyAccessExpression(callee) && isIncidentalReceiver(nameOf(inner(callee.expression)) ?? '')) return [];
  const rewrites = {
    DroppedCall: droppedCall(program, call),
    WrongArgument: wrongArguments(program, call),
    MissingArgument: missingArguments(program, call),
  };
  const positionAt = (offset: number): Position => {
    const { line, character } = call.getSourceFile().getLineAndCharacterOfPosition(offset);
    return { line: line + 1, column: character + 1 };
  };
  return Object.entries(rewrites).flatMap(([mutatorName, ofMutator]) =>
    ofMutator.map(({ node, replacement }) => {
      const [start, end] = [node.getStart(), node.end];
      const location = { start: positionAt(start), end: positionAt(end) };
      return { file: site.file, mutatorName, location, start, end, original: node.getText(), replacement };
    }),
  );
}
