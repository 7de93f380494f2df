import { ts } from '@ts-morph/common';
import { findInCode, importOf } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { basesOf } from './bases.js';

export const ANGULAR = '@angular/core';

/** The calls of Angular's `inject()` that building the class makes. */
export function injectCallsIn(program: Program, declaration: ts.ClassLikeDeclaration): ts.CallExpression[] {
  const members = [declaration, ...basesOf(program, declaration)].flatMap((link) => [...link.members]);
  return findInCode(members, ts.isCallExpression).filter(({ expression }) => {
    const imported = ts.isIdentifier(expression) ? importOf(program, expression) : undefined;
    return imported?.specifier === ANGULAR && imported.name === 'inject';
  });
}
