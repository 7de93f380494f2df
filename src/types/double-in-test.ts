// How a test can name a double, and which answers its type there lets it be given.
import { ts } from '@ts-morph/common';
import type { Delivery } from '../domain/calls/call.js';
import type { Pattern } from '../domain/calls/pattern.js';
import { deliveryOf } from './async-flow.js';
import { callAt, type Place } from './call-site.js';
import { calleeOf, findInCode, isPublic } from './nodes.js';
import type { Program } from './program.js';
import { fitsType } from './value-fits.js';

export interface DoubleInTest {
  expression: string;
  /** Whether its type has the runner's mock methods. */
  isTypedAsMock: boolean;
  /** Whether its type allows an answer that is delivered so. Without a value, that answer is a failure. */
  accepts(delivery: Delivery, value?: Pattern): boolean;
}

export interface TestPlace {
  file: string;
  title: string | undefined;
  /** Stands in for the test when none has that title as written. */
  position: number | undefined;
}

const OPEN = ts.TypeFlags.Any | ts.TypeFlags.Unknown;

/** The first of the dotted `names` that the test can use, be it through an object that a set-up function gave it. */
export function findDoubleInTest(program: Program, test: TestPlace, names: string[]): DoubleInTest | undefined {
  const { checker } = program;
  const source = program.file(test.file);
  if (!source) return undefined;
  const scope = scopeOf(source, test);
  const holders = checker
    .getSymbolsInScope(scope, ts.SymbolFlags.Variable)
    .filter(({ valueDeclaration }) => valueDeclaration?.getSourceFile() === source);
  const typeOf = (expression: string, isGuess: boolean): ts.Type | undefined => {
    const [root = '', ...keys] = expression.split('.');
    const variable = checker.resolveName(root, scope, ts.SymbolFlags.Value, false);
    return keys.reduce<ts.Type | undefined>(
      (holder, key) => {
        if (holder && holder.flags & ts.TypeFlags.Any) return isGuess ? undefined : holder;
        const member = holder?.getProperty(key);
        return member && isPublic(member) ? checker.getTypeOfSymbol(member) : undefined;
      },
      variable && checker.getTypeOfSymbol(program.resolveAlias(variable)),
    );
  };
  const guesses = names.flatMap((name) => holders.map((holder) => `${holder.name}.${name}`));
  for (const expression of [...names, ...guesses]) {
    const type = typeOf(expression, !names.includes(expression));
    // A union is a member that may be absent.
    if (type && !type.isUnion()) return describe(checker, expression, type);
  }
  return undefined;
}

/** The double as a test would have it that imported it like production code does at `place`. */
export function doubleAsImported(program: Program, place: Place, expression: string): DoubleInTest | undefined {
  const call = callAt(program, place);
  return call && describe(program.checker, expression, program.checker.getTypeAtLocation(calleeOf(call)));
}

function describe(checker: ts.TypeChecker, expression: string, type: ts.Type): DoubleInTest {
  const setter = type.getProperty('mockReturnValue') ?? type.getProperty('returns');
  const [parameter] = (setter && checker.getTypeOfSymbol(setter).getCallSignatures()[0]?.parameters) ?? [];
  // The runners' types go by a function's last overload.
  const result = parameter ? checker.getTypeOfSymbol(parameter) : type.getCallSignatures().at(-1)?.getReturnType();
  return {
    expression,
    isTypedAsMock: setter !== undefined || (type.flags & ts.TypeFlags.Any) !== 0,
    accepts(delivery, value) {
      if (!result || result.flags & ts.TypeFlags.Any) return true;
      // Jest's own types let no promise be made of an unknown result.
      if (result.flags & OPEN) return delivery !== 'promise';
      if (deliveryOf(checker, result) !== delivery) return false;
      if (value === undefined) return true;
      const [emitted] = delivery === 'observable' ? checker.getTypeArguments(result as ts.TypeReference) : [];
      return fitsType(checker, value, emitted ?? checker.getAwaitedType(result) ?? result);
    },
  };
}

function scopeOf(source: ts.SourceFile, { title, position }: TestPlace): ts.Node {
  const callbacks = findInCode([source], ts.isCallExpression).flatMap(({ arguments: [first, ...rest] }) => {
    const body = rest.find((argument) => ts.isArrowFunction(argument) || ts.isFunctionExpression(argument))?.body;
    return first && body && ts.isStringLiteralLike(first) ? { text: first.text, body } : [];
  });
  const around = callbacks.filter(({ body }) => position !== undefined && body.pos <= position && position < body.end);
  const titled = callbacks.filter(({ text }) => text === title);
  const [outermost] = around;
  const near = titled.find(({ body }) => outermost && outermost.body.pos <= body.pos && body.end <= outermost.body.end);
  return (near ?? titled[0] ?? around.at(-1))?.body ?? source;
}
