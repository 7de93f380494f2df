import { ts } from '@ts-morph/common';
import { calleeName, findInCode } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { reachFrom } from '../../types/reach.js';
import type { Field, HookPlan } from '../explore/plan.js';
import { returnedBy } from './behind.js';
import { lowerFirst } from './names.js';
import type { Shapes } from './shapes.js';

const HOOK_NAME = /^use[A-Z\d]/;
/** The older package comes first: a project that has it may have a Testing Library without `renderHook`. */
const LIBRARIES = ['react-hooks', 'react', 'react-native', 'preact'].map((name) => `@testing-library/${name}`);

/** By React's own rule: it is named like a hook and calls one. Vue's composables are named so too, but need no render. */
export function isHook(program: Program, name: string, declaration: ts.Node): boolean {
  return (
    HOOK_NAME.test(name) &&
    findInCode([declaration], ts.isCallExpression).some((call) =>
      /^use([A-Z\d]|$)/.test(calleeName(call)?.text ?? ''),
    ) &&
    ['react', 'preact'].some((library) => program.resolveModule(library, program.pathOf(declaration) ?? ''))
  );
}

/** How to render the hook, and what its result lets a test do. Nothing if the project has no library for that. */
export function planHook(
  shapes: Shapes,
  declaration: ts.FunctionLikeDeclaration,
  result: ts.Type,
): { hook: HookPlan; provided: Field[] } | undefined {
  const { program, names } = shapes;
  const from = LIBRARIES.find((library) => program.resolveModule(library, program.pathOf(declaration) ?? ''));
  if (!from) return undefined;
  const local = (name: string): string => names.forImport({ from, isPackage: true, name });
  const contexts = contextsOf(shapes, declaration);
  const react = from.endsWith('preact') ? 'preact' : 'react';
  const hook = {
    createElement: { callee: names.forImport({ from: react, isPackage: true, name: 'createElement' }) },
    contexts: [...contexts.keys()].map((callee) => ({ callee })),
    renderHook: { callee: local('renderHook') },
    act: { callee: local('act') },
    waitFor: from.endsWith('hooks') ? undefined : local('waitFor'),
    actions: actionsOf(shapes, declaration, result.getNonNullableType()),
  };
  return { hook, provided: [...contexts.values()] };
}

/** The exported contexts that the hook reads, itself or through other hooks, each with the value that it holds. */
function contextsOf(shapes: Shapes, declaration: ts.Node): Map<string, Field> {
  const { program, writer } = shapes;
  const isOwnHook = (_: ts.Node, use: ts.Node): boolean => HOOK_NAME.test(use.getText());
  const contexts = new Map<string, Field>();
  for (const call of findInCode(reachFrom(program, [declaration], isOwnHook), ts.isCallExpression)) {
    const [context] = /^use(Context)?$/.test(calleeName(call)?.text ?? '') ? call.arguments : [];
    const symbol = context && program.symbolAt(context);
    const isContext = symbol && program.checker.getTypeOfSymbol(symbol).getProperty('Provider');
    const local = isContext && writer.nameOf(symbol);
    if (!local) continue;
    const name = lowerFirst(local.replace(/(?<=.)(Context|Ctx)$/, ''));
    const shape = shapes.of(program.checker.getTypeAtLocation(call), { name, within: [], node: call });
    contexts.set(local, { name, shape });
  }
  return contexts;
}

function actionsOf(shapes: Shapes, declaration: ts.FunctionLikeDeclaration, result: ts.Type): HookPlan['actions'] {
  const { checker } = shapes.program;
  const action = (type: ts.Type, name: string, member?: string): HookPlan['actions'] => {
    const [signature] = type.getCallSignatures();
    return signature ? [{ name, member, params: shapes.parameters(signature).map(withoutUpdater) }] : [];
  };
  if (checker.isTupleType(result)) {
    const elements = returnedBy(declaration).flatMap((returned) => findInCode([returned], ts.isArrayLiteralExpression));
    return checker.getTypeArguments(result as ts.TypeReference).flatMap((type, index) => {
      const element = elements[0]?.elements[index];
      return action(type, element && ts.isIdentifier(element) ? element.text : 'its function is called', String(index));
    });
  }
  const isData = !(result.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(result);
  const members = isData ? [] : result.getProperties();
  return [
    ...action(result, 'it is called'),
    ...members
      .filter(({ declarations = [] }) => declarations.some((node) => shapes.program.isReadable(node)))
      .flatMap((member) => action(checker.getTypeOfSymbol(member), member.name, member.name)),
  ];
}

/** A state's setter also takes a function, which would test React rather than the hook. */
function withoutUpdater(param: Field): Field {
  if (param.shape.kind !== 'union') return param;
  const members = param.shape.members.filter(({ kind }) => kind !== 'function');
  return members.length > 0 ? { ...param, shape: { kind: 'union', members } } : param;
}
