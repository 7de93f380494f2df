// Finds the calls that build one query or request step by step, as in `db('points').where(…).first()`.
import { ts } from '@ts-morph/common';
import { calleeName, calleeOf, inner, outer, type Call } from '../../types/nodes.js';
import type { ShapeSource } from './context.js';
import { membersRead, methodCalledOn, usesFrom, type Read } from './flow.js';

export interface Chain {
  name: string;
  /** The calls that give the builder again. */
  steps: Call[];
  /** The calls that give an answer. */
  ends: Call[];
  /** What is read of the builder without a call. */
  reads: Read[];
  /** Where the builder itself is awaited, after it was kept in a variable. */
  awaited?: ts.Node;
}

const OF_PROMISE = /^(then|catch|finally)$/;
/** Where there are no types, a call of one of these is made on the answer and not on the builder. */
const OF_DATA =
  /^(map|flatMap|forEach|some|every|reduce|includes|split|trim|replace|to[A-Z]\w*(Case|String)|toString|toFixed)$/;
const WRITES = /^(insert|update|delete|upsert|count)/;

/** Nothing unless `start` gives a package's builder, or an untyped one, on which the code goes on. */
export function chainFrom(shapes: ShapeSource, start: Call): Chain | undefined {
  const { checker } = shapes.program;
  if (ts.isNewExpression(start) || !mayBeBuilder(shapes, start) || isWaitedFor(start)) return undefined;
  const builders = new Set<Call>([start]);
  const ends = new Set<Call>();
  const reads: Read[] = [];
  let awaited: ts.Node | undefined;
  let isFluent = false;
  for (const builder of builders) {
    const type = checker.getTypeAtLocation(builder);
    isFluent ||= isThenable(checker, type) || (isUntyped(type) && builder !== start);
    for (const use of usesFrom(shapes, [builder], isSettled)) {
      if (isSettled(use)) {
        if (isThenable(checker, type) || isUntyped(type)) awaited ??= use;
        continue;
      }
      const { call } = methodCalledOn(use) ?? {};
      if (!call) {
        reads.push(...membersRead(shapes, use));
        continue;
      }
      const isSame = type.symbol !== undefined && checker.getTypeAtLocation(call).symbol === type.symbol;
      isFluent ||= isSame;
      const isOtherObject = !isSame && !isUntyped(type) && isGetter(call);
      const goesOn =
        !isOtherObject && mayBeBuilder(shapes, call) && !isWaitedFor(call) && (isSame || isBuiltOn(shapes, call));
      (goesOn ? builders : ends).add(call);
    }
  }
  const steps = [...builders].slice(1);
  if (!isFluent || steps.length + ends.size === 0) return undefined;
  return { name: nameOfChain(start, [start, ...steps, ...ends]), steps, ends: [...ends], reads, awaited };
}

/** Whether it can be awaited without being a promise, as most query builders can. */
export function isThenable(checker: ts.TypeChecker, type: ts.Type): boolean {
  return !isUntyped(type) && !/^Promise(Like)?$/.test(type.symbol?.name ?? '') && checker.getAwaitedType(type) !== type;
}

/** One in a list is taken to be for `Promise.all` or the like. */
export function isWaitedFor(call: Call): boolean {
  return isSettled(outer(call)) || ts.isArrayLiteralExpression(outer(call).parent);
}

/** Whether a builder is only a part of another query, as `db.fn.now()` is in a row. */
export function isFragment({ program }: ShapeSource, call: Call): boolean {
  const { parent } = outer(call);
  const callee = ts.isCallExpression(parent) ? calleeOf(parent) : undefined;
  const isOfBuilder = callee && ts.isPropertyAccessExpression(callee) && ts.isCallExpression(callee.expression);
  const isPart = ts.isPropertyAssignment(parent) || isOfBuilder === true;
  return isPart && !isWaitedFor(call) && isThenable(program.checker, program.checker.getTypeAtLocation(call));
}

/** Whether what goes on from this use is the answer, and not the builder. */
function isSettled(use: ts.Node): boolean {
  return (
    ts.isAwaitExpression(ts.isExpression(use) ? inner(use) : use) ||
    OF_PROMISE.test(methodCalledOn(use)?.name ?? '') ||
    isReturnedAsPromise(use)
  );
}

function isReturnedAsPromise(node: ts.Node): boolean {
  const { parent } = node;
  const isReturned = ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node);
  const holder = isReturned ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!holder) return false;
  const isAsync = (ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Async) !== 0;
  return (
    isAsync || (!!holder.type && ts.isTypeReferenceNode(holder.type) && holder.type.typeName.getText() === 'Promise')
  );
}

function isBuiltOn(shapes: ShapeSource, call: Call): boolean {
  const { checker } = shapes.program;
  const type = checker.getTypeAtLocation(call);
  if (ts.isExpressionStatement(call.parent)) return isUntyped(type) || isThenable(checker, type);
  return usesFrom(shapes, [call], isSettled).some((use) => {
    const name = isSettled(use) ? undefined : methodCalledOn(use)?.name;
    return name !== undefined && !(isUntyped(type) && OF_DATA.test(name));
  });
}

/** The project's own classes can be real, and the language's are data. */
function mayBeBuilder({ program }: ShapeSource, call: Call): boolean {
  const type = program.checker.getTypeAtLocation(call);
  const isOfPackage = (part: ts.Type): boolean =>
    part.symbol?.declarations?.every(
      (node) => program.pathOf(node) === undefined && !node.getSourceFile().hasNoDefaultLib,
    ) === true && part.getProperty('subscribe') === undefined;
  return isUntyped(type) || isThenable(program.checker, type) || isOfPackage(type);
}

/** Such a call hands out another object, as `getResponse()` does, and builds nothing. */
function isGetter(call: ts.CallExpression): boolean {
  return call.arguments.length === 0 && /^get[A-Z]/.test(calleeName(call)?.text ?? '');
}

function isUntyped({ flags }: ts.Type): boolean {
  return (flags & ts.TypeFlags.Any) !== 0;
}

function nameOfChain(start: Call, calls: Call[]): string {
  let last: ts.Node = start;
  for (let next = methodCalledOn(last); next && calls.includes(next.call); next = methodCalledOn(last))
    last = next.call;
  const { parent } = last;
  if (last !== calls.at(-1) && ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name))
    return parent.name.text;
  const verb = calls.map((call) => WRITES.exec(calleeName(call)?.text ?? '')?.[0]).find(Boolean);
  return verb ? `${verb}Query` : 'query';
}
