import { ts } from '@ts-morph/common';
import { isPublic } from '../../types/nodes.js';
import { functionBehind, hasBody } from './behind.js';
import { describeClass, type Subject } from './classes.js';
import type { Exported } from './exported.js';
import { describeFactory } from './factories.js';
import { isHook, planHook } from './hooks.js';
import { withReturnedMembers } from './returned-members.js';
import type { Shapes } from './shapes.js';
import { describeTarget, type ModelTarget } from './targets.js';

const NO_LIBRARY = 'it is a React hook, and the project has no Testing Library to render it with';

/** Each class, factory and object of functions is a subject, and the other functions together are one more. */
export function describeSubjects(shapes: Shapes, exported: Exported[], withProtected: boolean): Subject[] {
  const { program, writer } = shapes;
  const subjects: Subject[] = [];
  const functions: ModelTarget[] = [];
  for (const item of exported) {
    const { symbol, declaration, members } = item;
    if (ts.isClassLike(declaration)) {
      subjects.push(...describeClass(shapes, item, declaration, withProtected));
      continue;
    }
    const callee = writer.nameOf(symbol);
    if (!callee) continue;
    const type = program.checker.getTypeOfSymbol(symbol);
    if (members) {
      subjects.push(withoutSetUp(callee, describeMembers(shapes, callee, type, members)));
      continue;
    }
    const [signature] = type.getCallSignatures();
    const code = functionBehind(program, declaration);
    const isRendered = signature && code && isHook(program, callee, code);
    const factory =
      !isRendered && signature && hasBody(declaration) && describeFactory(shapes, callee, declaration, signature);
    if (factory) {
      subjects.push(factory);
      continue;
    }
    const { hook, provided = [] } = (isRendered && planHook(shapes, code, signature.getReturnType())) || {};
    const target = describeTarget(shapes, { name: callee, kind: 'function', callee, hook }, declaration, signature);
    const obstacle = isRendered && !hook ? NO_LIBRARY : target.obstacle;
    const whole = { ...target, params: [...provided, ...target.params], obstacle };
    functions.push(
      ...(signature && !isRendered ? withReturnedMembers(shapes, whole, declaration, signature) : [whole]),
    );
  }
  return [...subjects, withoutSetUp(undefined, functions)].filter(({ targets }) => targets.length > 0);
}

function describeMembers(
  shapes: Shapes,
  holder: string,
  type: ts.Type,
  members: Map<string, ts.Declaration>,
): ModelTarget[] {
  return [...members].flatMap(([name, code]) => {
    const member = type.getProperty(name);
    const [signature] =
      member && isPublic(member) ? shapes.program.checker.getTypeOfSymbol(member).getCallSignatures() : [];
    return signature
      ? describeTarget(shapes, { name, kind: 'function', callee: `${holder}.${name}` }, code, signature)
      : [];
  });
}

function withoutSetUp(title: string | undefined, targets: ModelTarget[]): Subject {
  return { title, variable: '', slots: [], readers: [], targets };
}
