// A function that takes dependencies and returns what does the work is a constructor in all but syntax.
import { ts } from '@ts-morph/common';
import { holdsFunction } from '../explore/choose.js';
import { membersBehind, returnedBy, workerOf } from './behind.js';
import type { Subject } from './classes.js';
import { lowerFirst } from './names.js';
import type { Shapes } from './shapes.js';
import { SlotPlanner } from './slots.js';
import { describeTarget, type ModelTarget } from './targets.js';
import type { Wiring } from './wiring.js';

/** Nothing for any other function. One that takes only data and returns a function reads best as `f(a)(b)`. */
export function describeFactory(
  shapes: Shapes,
  name: string,
  declaration: ts.FunctionLikeDeclaration,
  signature: ts.Signature,
): Subject | undefined {
  const { program } = shapes;
  const returned = signature.getReturnType();
  const made = program.checker.getAwaitedType(returned) ?? returned;
  const isAsync = made !== returned;
  const [call] = made.getCallSignatures();
  const worker = call && workerOf(program, declaration);
  if (worker && !isAsync && !takesCollaborator(shapes, signature)) return undefined;
  const targets: ModelTarget[] = worker
    ? [{ ...describeTarget(shapes, { name, kind: 'method' }, worker, call), isSubject: true }]
    : methodsOf(shapes, declaration, made);
  if (targets.length === 0) return undefined;

  const claim = shapes.names.scope();
  const args = new SlotPlanner(shapes, claim).arguments(signature, `Parameters<typeof ${name}>`);
  const how = isAsync ? 'async-factory' : 'factory';
  const wiring: Wiring = {
    callee: name,
    typeArguments: [],
    how,
    args,
    members: [],
    properties: [],
    exposed: [],
    injected: [],
  };
  const variable = claim(productOf(name, worker !== undefined), worker ? 'run' : 'instance');
  const readers = targets.flatMap((target) => {
    if (target.kind === 'getter') return target.name;
    return !worker && !target.changesState && isQuery(shapes, made, target.name) ? `${target.name}()` : [];
  });
  return { title: name, variable, slots: args.flat(), targets, readers, wiring };
}

function takesCollaborator(shapes: Shapes, signature: ts.Signature): boolean {
  return shapes.parameters(signature).some((param) => holdsFunction(param) || param.shape.kind === 'instance');
}

function methodsOf(shapes: Shapes, declaration: ts.FunctionLikeDeclaration, made: ts.Type): ModelTarget[] {
  const { program } = shapes;
  const object = returnedBy(declaration).at(-1);
  // An instance of a class that has a name of its own is tested as that class.
  if (!object || made.isClass() || made.getProperty('next')) return [];
  const targets = [...membersBehind(program, object)].flatMap(([name, code]) => {
    const member = made.getProperty(name);
    if (!member || ts.isSetAccessor(code)) return [];
    if (ts.isGetAccessor(code)) return describeTarget(shapes, { name, kind: 'getter' }, code, undefined);
    const [signature] = program.checker.getTypeOfSymbol(member).getCallSignatures();
    return signature ? describeTarget(shapes, { name, kind: 'method' }, code, signature) : [];
  });
  // Where the object is mostly data, the function's own work is to fill it in.
  return targets.length * 2 >= made.getProperties().length ? targets : [];
}

function isQuery({ program: { checker } }: Shapes, made: ts.Type, name: string): boolean {
  const [signature] = checker.getTypeOfSymbol(made.getProperty(name) as ts.Symbol).getCallSignatures();
  const result = signature?.parameters.length === 0 ? signature.getReturnType() : undefined;
  return result !== undefined && !(result.flags & ts.TypeFlags.Void) && checker.getAwaitedType(result) === result;
}

/** `makeRenew` gives `renew`, and `createTodoUseCase` gives `createTodo`. */
function productOf(factory: string, isFunction: boolean): string {
  const candidates = [
    factory.replace(/^(make|build)(?=[A-Z])/, ''),
    factory.replace(isFunction ? /(?<=.)(UseCase|Controller|Factory)$/ : /(?<=.)Factory$/, ''),
    factory.replace(/^(create|get|init|new|setUp|setup)(?=[A-Z])/, ''),
    /[A-Z][a-z]+$/.exec(factory)?.[0],
  ];
  return lowerFirst(
    candidates.find((candidate) => candidate && candidate !== factory) ?? (isFunction ? 'run' : 'instance'),
  );
}
