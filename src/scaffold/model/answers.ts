import { ts } from '@ts-morph/common';
import { groupBy } from '../../domain/collections.js';
import { isQuietName } from '../../domain/quiet-names.js';
import { holdsFunction } from '../explore/choose.js';
import type { AnswerShape, Field, FunctionShape, Shape } from '../explore/plan.js';
import { idOfCall } from '../../types/call-site.js';
import { lowerFirst } from './names.js';
import { calleeName, calleeOf, oneLine, outer, type Call } from '../../types/nodes.js';
import { isResultIgnored } from './callbacks.js';
import { chainFrom, isFragment, isThenable, isWaitedFor, type Chain } from './chains.js';
import type { ShapeSource, Site } from './context.js';
import { failuresOf } from './failures.js';
import { methodCalledOn } from './flow.js';
import { responseTo } from './responses.js';

const VOID = ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never;

/** Works out what a faked function may answer, from each place where the code calls it. */
export class Answers {
  private readonly known = new Map<Call, AnswerShape>();

  constructor(private readonly shapes: ShapeSource) {}

  ofFunction(type: ts.Type, site: Site): FunctionShape {
    const calls = this.callsOf(type, site);
    const written = this.shapes.writer.write(type);
    if (calls.length > 0) return { ...this.ofCalls(calls), type: written };
    // It is only handed on, perhaps to `map` or to a package.
    const result = type.getCallSignatures()[0]?.getReturnType() ?? this.shapes.program.checker.getVoidType();
    const answer = this.describe(result, { name: 'value', within: [...site.within, type, type] });
    return { kind: 'function', answers: { '': { ...answer, mayFail: false, isQuiet: false } }, type: written };
  }

  callsOf(type: ts.Type, { name, symbol }: Site): Call[] {
    const named = this.shapes.usage.callsOf(name, symbol);
    const isInterface = type.symbol !== undefined && (type.symbol.flags & ts.SymbolFlags.Interface) !== 0;
    return named.length === 0 && isInterface ? this.shapes.usage.callsOfType(type) : named;
  }

  ofCalls(calls: Call[], answerTo = (call: Call): AnswerShape => this.ofCall(call)): FunctionShape {
    const answers = calls.map((call) => [idOfCall(this.shapes.program, call), answerTo(call)] as const);
    const usual = answers.find(([, { value }]) => value !== undefined) ?? answers[0];
    return {
      kind: 'function',
      answers: Object.fromEntries([...answers, ['', usual?.[1]]]) as FunctionShape['answers'],
    };
  }

  private ofCall(call: Call, isEndOfChain = false): AnswerShape {
    const known = this.known.get(call);
    if (known) return known;
    const { program, usage } = this.shapes;
    const { checker } = program;
    const callee = calleeOf(call);
    const holder = ts.isPropertyAccessExpression(callee)
      ? checker.getTypeAtLocation(callee.expression).getNonNullableType()
      : undefined;
    const written = oneLine(callee).replace(/^this\.|\?/g, '');
    const isQuiet = isQuietName(written) && LOGGING.test(written);
    // A `catch` is not there for the logger, though a failing one would be the shortest way into it.
    const facts = { mayFail: !isQuiet && usage.isGuarded(call), isQuiet };
    // A chain that leads back to this call, as in a recursive client, ends here.
    this.known.set(call, { name: 'value', promised: false, value: 'self', ...facts });

    const result = resultTypeOf(checker, call);
    const isIgnored = isResultIgnored(this.shapes, call);
    // A builder that can be awaited is still a builder until it is.
    const isPending = isThenable(checker, result) && !isWaitedFor(call);
    const isSelf =
      holder !== undefined &&
      (isPending || !isThenable(checker, result)) &&
      !(holder.flags & ts.TypeFlags.Any) &&
      (result === holder || (result.symbol !== undefined && result.symbol === holder.symbol));
    const chain = isSelf || isEndOfChain ? undefined : chainFrom(this.shapes, call);
    if (chain || isFragment(this.shapes, call)) {
      const value: Shape = chain ? this.ofChain(chain) : { kind: 'string' };
      const start = { name: chain?.name ?? written, value, promised: false, mayFail: false, isQuiet: false };
      this.known.set(call, start);
      return start;
    }
    const site = {
      name: nameOfResult(call, checker.getAwaitedType(result) ?? result),
      within: [],
      node: call,
      reads: usage.repeatsOf(call),
      mustFake: ts.isNewExpression(call),
    };
    const promised = !(isSelf && isPending) && isPromised(checker, result, call);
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
    const answer: AnswerShape = {
      ...described,
      ...facts,
      promised,
      callback: this.callbackOf(call),
      failures: facts.mayFail ? failuresOf(this.shapes, call) : undefined,
      ...(described.value === 'self' && { isStep: true, mayFail: false }),
      response: isUsed ? responseTo(this.shapes, call, result) : undefined,
    };
    this.known.set(call, answer);
    return answer;
  }

  /** One fake for all the steps. It has no type, as each step of a builder has one of its own that nobody could write. */
  private ofChain({ steps, ends, reads, awaited }: Chain): Shape {
    const step = { name: 'value', promised: false, mayFail: false, isQuiet: false, isStep: true };
    const answerTo = (call: Call): AnswerShape =>
      ends.includes(call)
        ? { ...this.ofCall(call, true), isStep: hasArguments(call), callback: undefined }
        : // A fake that calls back gives the callback's result, on which no further step could be taken.
          { ...step, value: 'self', callback: methodCalledOn(call) ? undefined : this.callbackOf(call) };
    const fields = [...groupBy([...steps, ...ends], (call) => calleeName(call)?.text ?? '')].map(
      ([name, calls]): Field => ({ name, shape: this.ofCalls(calls, answerTo) }),
    );
    const { checker } = this.shapes.program;
    for (const { name, node } of reads)
      if (!fields.some((field) => field.name === name))
        fields.push({ name, shape: this.shapes.of(checker.getTypeAtLocation(node), { name, within: [], node }) });
    if (awaited) {
      const type = checker.getTypeAtLocation(awaited);
      const { value } = this.describe(type, { name: 'rows', within: [], node: awaited });
      const args = typeof value === 'object' ? [{ name: 'rows', shape: value }] : [];
      const then = { ...step, isQuiet: true, callback: { index: 0, args, isAlwaysCalled: true } };
      fields.push({ name: 'then', shape: { kind: 'function', answers: { '': then } } });
    }
    return { kind: 'object', fields, isPartial: false };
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
    return { index, args: given, isAlwaysCalled: isWrapper(this.shapes.program.checker, call, signature) };
  }
}

/** A transaction, a span or a lock runs the work that it is given, and a generic one has no other way to its result. */
function isWrapper(checker: ts.TypeChecker, call: Call, work: ts.Signature): boolean {
  const signature = checker.getResolvedSignature(call);
  const [result, own] = [signature, work].map((each) => each && checker.getAwaitedType(each.getReturnType()));
  const isGeneric = signature?.declaration?.typeParameters !== undefined;
  const name = calleeName(call)?.text ?? '';
  return /transaction/i.test(name) || (isGeneric && result === own && !/cache|memo/i.test(oneLine(calleeOf(call))));
}

function hasArguments(call: Call): boolean {
  return ts.isTaggedTemplateExpression(call) || (call.arguments?.length ?? 0) > 0;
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
  if (declared.flags & ts.TypeFlags.Any)
    return ts.isAwaitExpression(call.parent) || /^(then|catch|finally)$/.test(methodCalledOn(call)?.name ?? '');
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
  const noun =
    /^(?:get|find|load|fetch|read|create|generate|build|switchTo)(?:Or[A-Z][a-z]+)?([A-Z]\w*?)(?:By[A-Z]\w*)?$/.exec(
      calleeName(call)?.text ?? '',
    )?.[1];
  const own = calleeName(call)?.text ?? 'get';
  // Under the callee's name, a returned function would be taken for the callee.
  if (!noun && type.getCallSignatures().length > 0)
    return /^(on|subscribe|watch|listen|observe|add\w*Listener)/.test(own) ? 'unsubscribe' : `${own}Result`;
  return noun ? lowerFirst(noun) : /^(get|find|load|fetch|read)/.test(own) ? 'value' : own;
}
