import { ts } from '@ts-morph/common';
import { describeClass, type Subject } from './classes.js';
import type { Exported } from './exported.js';
import type { Shapes } from './shapes.js';
import { describeTarget } from './targets.js';

/** Each class is a subject, and the functions together are one more. */
export function describeSubjects(shapes: Shapes, exported: Exported[], withProtected: boolean): Subject[] {
  const { program, writer } = shapes;
  const classes = exported.flatMap((item) =>
    ts.isClassLike(item.declaration) ? describeClass(shapes, item, item.declaration, withProtected) : [],
  );
  const targets = exported.flatMap(({ symbol, declaration }) => {
    const callee = ts.isClassLike(declaration) ? undefined : writer.nameOf(symbol);
    const [signature] = program.checker.getTypeOfSymbol(symbol).getCallSignatures();
    return callee ? describeTarget(shapes, { name: callee, kind: 'function', callee }, declaration, signature) : [];
  });
  return [...classes, { title: undefined, variable: '', slots: [], readers: [], targets }].filter(
    (subject) => subject.targets.length > 0,
  );
}
