// What stands in for a module's exports: the object that a factory returns, or a file in `__mocks__`.
import path from 'node:path';
import type { Node, Statement } from '@babel/types';
import { digest } from '../../domain/collections.js';
import { CODE_FILE } from '../../project/file-names.js';
import { t } from '../../syntax/babel-types.js';
import { dottedName, keyName, lineOf } from '../../syntax/tree.js';
import { instanceMembers } from './fake-classes.js';
import { nestedMembers } from './fake-objects.js';
import type { FileDoubles } from './file-doubles.js';
import { answersOf, doubleAt, realMemberTest, type Imitation } from './imitations.js';
import { membersOf, type Member } from './origins.js';
import { summaryOf } from './sources.js';

interface MockedModule {
  id: string;
  specifier: string;
  file?: string;
  exports: Member[];
  /** A file in `__mocks__` may export helpers for the tests. */
  hasHelpers?: boolean;
}

export function inModuleMocks(doubles: FileDoubles): Imitation[] {
  const factories = doubles.modules.flatMap(({ site, specifier, file, exports }) =>
    exports ? { id: site.id, specifier, file, exports: membersOf(exports) } : [],
  );
  return [...factories, ...manualMock(doubles)].flatMap((module) => inExports(doubles, module));
}

function inExports(doubles: FileDoubles, { id, specifier, file, exports, hasHelpers }: MockedModule): Imitation[] {
  const summary = file === undefined ? undefined : summaryOf(doubles.codebase, file);
  const mustBeReal = realMemberTest(doubles);
  const members = nestedMembers(doubles, exports).flatMap((member) => [
    { ...member, isOfInstance: false },
    ...instanceMembers(doubles, member.value).map((own) => ({
      ...own,
      keys: [...member.keys, 'prototype', own.key],
      isOfInstance: true,
    })),
  ]);
  return members.map(({ key, keys, value, property, isOfInstance }) => {
    const site = doubles.siteOf(value);
    const name = keys.join('.');
    const answers = site ? answersOf(doubles, site) : [];
    const isNamed = (keys.length === 1 || site?.kind === 'mock') && mustBeReal(key, site);
    const isPlainlyReal = isOfInstance ? summary?.classMembers.has(key) : summary?.exports.includes(name);
    const double = { name, file: doubles.code.file, line: lineOf(property), id: `${id}.${name}` };
    return {
      double: site ? doubleAt(site, isOfInstance ? `${keys.at(-3)}.${key}` : name) : double,
      original: { kind: 'module', specifier },
      keys,
      answers,
      namedBy: isNamed ? property : undefined,
      mayBeHelper: isOfInstance || hasHelpers,
      needsTypes: answers.length > 0 || (isNamed && !isPlainlyReal),
    };
  });
}

/** A file in `__mocks__` stands for its namesake beside that folder, or else for the package of its name. */
function manualMock(doubles: FileDoubles): MockedModule[] {
  const { code, codebase } = doubles;
  const [folder = '', rest] = code.file.split('__mocks__/');
  if (rest === undefined) return [];
  const name = rest.replace(CODE_FILE, '');
  const file = codebase.project.files.find(
    (other) => CODE_FILE.test(other) && other.replace(CODE_FILE, '') === `${folder}${name}`,
  );
  const specifier = file === undefined ? name : path.posix.relative(path.posix.dirname(code.file), file);
  const exports = code.ast.program.body.flatMap((statement) => exportedBy(doubles, statement));
  return [{ id: digest(code.file, 10), specifier, file, exports, hasHelpers: true }];
}

function exportedBy(doubles: FileDoubles, statement: Statement): Member[] {
  const named = (key: string, value: Node): Member => ({ key, value, property: value });
  if (t.isExportDefaultDeclaration(statement)) return [named('default', statement.declaration)];
  if (t.isExportNamedDeclaration(statement) && !statement.source) {
    const declared = statement.declaration ? t.getOuterBindingIdentifiers(statement.declaration) : {};
    return [
      ...Object.entries(declared).map(([key, name]) => named(key, name)),
      ...statement.specifiers
        .filter((specifier) => t.isExportSpecifier(specifier))
        .map(({ exported, local }) => named(keyName(exported, false) ?? '', local)),
    ];
  }
  if (!t.isExpressionStatement(statement) || !t.isAssignmentExpression(statement.expression)) return [];
  const { left, right } = statement.expression;
  const target = dottedName(left)?.replace(/^module\./, '') ?? '';
  const whole = target === 'exports' ? doubles.objectOf(right) : undefined;
  if (whole) return membersOf(whole);
  const [holder, key = 'default', ...deeper] = target.split('.');
  return holder === 'exports' && deeper.length === 0 ? [named(key, right)] : [];
}
