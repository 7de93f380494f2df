// What the code reads of the reply to one `fetch`, so that each request gets a real `Response` of its own.
import { ts } from '@ts-morph/common';
import { callOf, type Call } from '../../types/nodes.js';
import type { Field, ResponseShape, Shape } from '../explore/plan.js';
import type { ShapeSource } from './context.js';
import { membersRead, methodCalledOn, usesFrom } from './flow.js';
import { textShape } from './texts.js';

/** What a `Response` made by a test has, and a fetched one has alike. */
const SETTABLE = /^(ok|status|statusText|headers|json|text)$/;
const FAILURE = 500;

/** Nothing when the result is no `Response`, or the code reads what its constructor cannot set. */
export function responseTo(shapes: ShapeSource, call: Call, result: ts.Type): ResponseShape | undefined {
  const { checker } = shapes.program;
  const { symbol } = checker.getAwaitedType(result) ?? result;
  if (!symbol || symbol !== checker.resolveName('Response', undefined, ts.SymbolFlags.Type, false)) return undefined;
  const reads = usesFrom(shapes, [call]).flatMap((use) => membersRead(shapes, use));
  if (reads.length === 0 || !reads.every(({ name }) => SETTABLE.test(name))) return undefined;
  const nodesOf = (member: string): ts.Node[] => reads.filter(({ name }) => name === member).map(({ node }) => node);

  const headers = headersIn(shapes, nodesOf('headers'));
  const options: Field[] = [
    ...(nodesOf('statusText').length > 0 ? [{ name: 'statusText', shape: { kind: 'string' } } as const] : []),
    ...(headers.length > 0
      ? [{ name: 'headers', shape: { kind: 'object', fields: headers, isPartial: false } } as const]
      : []),
  ];
  const as = nodesOf('json').length > 0 ? 'json' : 'text';
  const bodyCalls = nodesOf(as).flatMap((node) => callOf(node) ?? []);
  const shapeOf = (calls: Call[]): Shape | undefined => {
    const value = calls.length > 0 ? shapes.answers.ofCalls(calls).answers['']?.value : undefined;
    return typeof value === 'object' ? value : undefined;
  };
  // A failure's body is mostly read first, in an early exit.
  const [shape, ofFailure] = [shapeOf(bodyCalls.toReversed()), shapeOf(bodyCalls)];
  const mayBeMalformed = as === 'json' && bodyCalls.some((read) => shapes.usage.isGuarded(read));
  const body = shape && ofFailure && ({ as, shape, ofFailure, mayBeMalformed } as const);
  return {
    maker: shapes.writer.nameOf(symbol) ?? symbol.name,
    statuses: statusesFor(shapes, nodesOf('status')),
    body,
    options,
  };
}

/** The success that the code insists on, or 200. Then a failure, and what else it compares the status with. */
function statusesFor(shapes: ShapeSource, reads: ts.Node[]): number[] {
  const { checker } = shapes.program;
  const numberAt = (node: ts.Node): number[] => {
    const type = checker.getTypeAtLocation(node);
    return type.isNumberLiteral() ? [type.value] : [];
  };
  const [wanted, compared]: [number[], number[]] = [[], []];
  for (const use of usesFrom(shapes, reads)) {
    const { parent } = use;
    if (ts.isSwitchStatement(parent))
      compared.push(
        ...parent.caseBlock.clauses.filter(ts.isCaseClause).flatMap((clause) => numberAt(clause.expression)),
      );
    if (!ts.isBinaryExpression(parent)) continue;
    const operator = parent.operatorToken.getText();
    for (const status of numberAt(parent.left === use ? parent.right : parent.left)) {
      if (operator.startsWith('!') && status < 300) wanted.push(status);
      compared.push(status, ...(/^[<>]/.test(operator) ? [status - 1, status + 1] : []));
    }
  }
  return [...new Set([...wanted, 200, FAILURE, ...compared, 404])].filter((status) => status >= 200 && status < 600);
}

function headersIn(shapes: ShapeSource, reads: ts.Node[]): Field[] {
  const lookups = usesFrom(shapes, reads).flatMap((use) => methodCalledOn(use)?.call ?? []);
  return lookups.flatMap((lookup) => {
    const key = lookup.arguments[0] && shapes.program.checker.getTypeAtLocation(lookup.arguments[0]);
    if (!key?.isStringLiteral()) return [];
    return {
      name: key.value,
      shape: textShape(shapes, { name: key.value, within: [], node: lookup }),
      isOptional: true,
    };
  });
}
