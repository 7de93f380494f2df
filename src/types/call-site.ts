import { ts } from '@ts-morph/common';
import { callSiteId } from '../domain/calls/site-id.js';
import type { AllowedAnswers } from './allowed-answers.js';
import { calleeName, calleeOf, isCall, type Call } from './nodes.js';
import { allowedAnswersOfFunction } from './originals.js';
import type { Program } from './program.js';

export interface Place {
  file: string;
  start: number;
  end: number;
}

export function callAt(program: Program, place: Place): Call | undefined {
  return nodeAt(program, place, isCall);
}

/** A decorator without brackets is called too. */
export function decoratorAt(program: Program, place: Place): ts.Decorator | undefined {
  return nodeAt(program, place, ts.isDecorator);
}

export function placeOf(program: Program, node: ts.Node): Place {
  return { file: program.pathOf(node) ?? '', start: node.getStart(), end: node.end };
}

/** The id by which the probe knows the call. */
export function idOfCall(program: Program, call: Call): string {
  const { line, character } = call.getSourceFile().getLineAndCharacterOfPosition((calleeName(call) ?? call).end);
  return callSiteId(program.pathOf(call) ?? '', line + 1, character);
}

/** What the called function is declared to answer, in any of its overloads. */
export function allowedAnswersAt(program: Program, place: Place): AllowedAnswers | undefined {
  const call = callAt(program, place);
  return call && !ts.isNewExpression(call)
    ? allowedAnswersOfFunction(program, program.checker.getTypeAtLocation(calleeOf(call)).getNonNullableType())
    : undefined;
}

function nodeAt<T extends ts.Node>(
  program: Program,
  { file, start, end }: Place,
  is: (node: ts.Node) => node is T,
): T | undefined {
  const find = (node: ts.Node): T | undefined => {
    if (node.pos > start || node.end < end) return undefined;
    return is(node) && node.end === end && node.getStart() === start ? node : ts.forEachChild(node, find);
  };
  const source = program.file(file);
  return source && find(source);
}
