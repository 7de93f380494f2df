import { ts } from '@ts-morph/common';
import { isQuietName } from '../../domain/quiet-names.js';
import { holdsFunction } from '../explore/choose.js';
import type { AnswerShape, FunctionShape } from '../explore/plan.js';
import { idOfCall } from '../../types/call-site.js';
import { lowerFirst } from './names.js';
import { calleeName, calleeOf, oneLine, outer, type Call } from '../../types/nodes.js';
import type { ShapeSource, Site } from './context.js';

const VOID = ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never;

/** Works out what a faked function may answer, from each place where the code calls it. */
export class Answers {
  private readonly known = new Map<Call, AnswerShape>();

  constructor(private readonly shapes: ShapeSource) {}

  ofFunction(type: ts.Type, site: Site): FunctionShape {
    const calls = this.shapes.usage.callsOf(site.name, site.symbol);
    const written = this.shapes.writer.write(type);
    if (calls.length > 0) return { ...this.ofCalls(calls), type: written };
    // It is only handed on, perhaps to `map` or to a package.
    const result = type.getCallSignatures()[0]?.getReturnType() ?? this.shapes.program.checker.getVoidType();
    const answer = this.describe(result, { name: 'value', within: [...site.within, type, type] });
    return { kind: 'function', answers: { '': { ...answer, mayFail: false, isQuiet: false } }, type: written };
  }

  ofCalls(calls: Call[]): FunctionShape {
    const answers = calls.map((call) => [idOfCall(this.shapes.program, call), this.ofCall(call)] as const);
    const usual = answers.find(([, { value }]) => value !== undefined) ?? answers[0];
    return {
      kind: 'function',
      answers: Object.fromEntries([...answers, ['', usual?.[1]]]) as FunctionShape['answers'],
    };
  }

  private ofCall(call: Call): AnswerShape {
    const known = this.known.get(call);
    if (known) return known;
    const { program, usage } = this.shapes;
    const { checker } = program;
    const callee = calleeOf(call);
    const holder = ts.isPropertyAccessExpression(callee)
      ? checker.getTypeAtLocation(callee.expression).getNonNullableType()
      : undefined;
    const written = oneLine(callee).replace(/^this\.|\?/g, '');
    const facts = { mayFail: usage.isGuarded(call), isQuiet: isQuietName(written) && LOGGING.test(written) };
    // A chain that leads back to this call, as in a recursive client, ends here.
    this.known.set(call, { name: 'value', promised: false, value: 'self', ...facts });

    const result = resultTypeOf(checker, call);
    const isIgnored = ts.isExpressionStatement(outer(call).parent) || ts.isVoidExpression(outer(call).parent);
    const isSelf =
      holder !== undefined &&
      !(holder.flags & ts.TypeFlags.Any) &&
      (result === holder || (result.symbol !== undefined && result.symbol === holder.symbol));
    const site = {
      name: nameOfResult(call, checker.getAwaitedType(result) ?? result),
      within: [],
      node: call,
      mustFake: ts.isNewExpression(call),
    };
    const promised = isPromised(checker, result, call);
    const isUsed = !isIgnored || ts.isNewExpression(call);
    const described =
      isUsed && !isSelf
        ? this.describe(result, site)
        : { name: site.name, value: isUsed ? ('self' as const) : undefined };
    // A generic function's declared result says nothing, so a fake for it cannot be typed by that.
    const isGeneric = checker.getResolvedSignature(call)?.declaration?.typeParameters !== undefined;
    if (
      isGeneric &&
      typeof described.value === 'object' &&
      described.value.kind === 'object' &&
      !described.value.type &&
      holdsFunction({ shape: described.value })
    )
      described.value.isPartial = false;
    const answer = { ...described, ...facts, promised, callback: this.callbackOf(call) };
    this.known.set(call, answer);
    return answer;
  }

  private describe(result: ts.Type, site: Site): Pick<AnswerShape, 'value' | 'name' | 'promised'> {
    const awaited = this.shapes.program.checker.getAwaitedType(result) ?? result;
    return {
      name: site.name,
      promised: awaited !== result,
      value: awaited.flags & VOID ? undefined : this.shapes.of(awaited, site),
    };
  }

  /** A function written in the call's own arguments holds code that only runs if the fake calls it. */
  private callbackOf(call: Call): AnswerShape['callback'] {
    const args = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
    const index = args.findIndex(ts.isFunctionLike);
    const callback = args[index];
    const signature =
      callback && ts.isFunctionLike(callback) && this.shapes.program.checker.getSignatureFromDeclaration(callback);
    if (!signature) return undefined;
    // In a Node-style callback, no error is the usual case.
    const given = this.shapes
      .parameters(signature)
      .map((arg, position) =>
        position === 0 && /^(e|err|error)$/.test(arg.name) && arg.shape.kind === 'union'
          ? { ...arg, shape: { ...arg.shape, members: arg.shape.members.toReversed() } }
          : arg,
      );
    return { index, args: given };
  }
}

/** Only these methods count as logging: `auditLog.write` is behaviour that a test should assert. */
const LOGGING = /(^|\.)(log|debug|info|warn|warning|error|trace|verbose|setContext)$/;

/** The type that the code takes the result for: its cast or its variable's type, where the signature says too little. */
function resultTypeOf(checker: ts.TypeChecker, call: Call): ts.Type {
  const result = checker.getResolvedSignature(call)?.getReturnType() ?? checker.getTypeAtLocation(call);
  const isVague = (checker.getAwaitedType(result) ?? result).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
  const taken = isVague ? checker.getTypeAtLocation(outer(call)) : result;
  return taken.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) ? result : taken;
}

function isPromised(checker: ts.TypeChecker, result: ts.Type, call: Call): boolean {
  const declared = checker.getResolvedSignature(call)?.getReturnType() ?? result;
  if (declared.flags & ts.TypeFlags.Any) return ts.isAwaitExpression(call.parent);
  return (
    (declared.isUnion() ? declared.types : [declared]).every(
      (type) => type.flags & ts.TypeFlags.Undefined || checker.getAwaitedType(type) !== type,
    ) && !(declared.flags & ts.TypeFlags.Undefined)
  );
}

function nameOfResult(call: Call, type: ts.Type): string {
  const { parent } = outer(call);
  const holder =
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken ? parent.left : parent;
  const { name } = holder as { name?: ts.Node };
  const isStored =
    holder !== parent ||
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertyAssignment(parent);
  if (isStored && name && ts.isMemberName(name)) return name.text.replace(/^[#_]+/, '');
  const typeName = type.getNonNullableType().symbol?.name ?? '';
  if (/^[A-Z]/.test(typeName) && typeName !== 'Array')
    return lowerFirst(typeName.replace(/Interface$|^I(?=[A-Z][a-z])/, ''));
  const noun = /^(?:get|find|load|fetch|read|create|generate|build|switchTo)([A-Z]\w*?)(?:By[A-Z]\w*)?$/.exec(
    calleeName(call)?.text ?? '',
  )?.[1];
  const own = calleeName(call)?.text ?? 'get';
  return noun ? lowerFirst(noun) : /^(get|find|load|fetch|read)/.test(own) ? 'value' : own;
}
