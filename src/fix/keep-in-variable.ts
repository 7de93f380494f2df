// Gives a double that is written inline, or is local to a hook or helper, a variable that the test can see.
import type { Node, Statement } from '@babel/types';
import { combine, importing, NO_EDIT, type Edit } from '../edit/edit.js';
import type { TracedDouble } from '../findings/doubles.js';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { contains, hasNode, pathTo, spanOf } from '../syntax/tree.js';
import type { DoubleAccess } from './access.js';
import type { FileUnderRepair } from './file-under-repair.js';

/** The code that makes a double, with whatever answers are chained to it. */
interface Making {
  node: Node;
  /** The code for it as a mock function. */
  value: string;
  /** The innermost statement that holds it. */
  own: Statement;
  /** The statement that holds it in the innermost block that the test is in too. */
  shared: Statement;
}

export function keepInVariable(file: FileUnderRepair, body: Node, traced: TracedDouble): DoubleAccess[] {
  const making = findMaking(file, body, traced);
  if (!making) return [];
  const { editor, style } = file;
  const { node, value, own, shared } = making;
  const name = freeName(file, traced);
  const members = membersOf(traced);
  const access = (variable: string, ...edits: Edit[]): DoubleAccess => ({
    expression: [variable, ...members].join('.'),
    edit: combine(...edits, traced.isMock ? NO_EDIT : file.importsFor(style.write.api)),
  });
  const moveInto = (target: string, before: Statement, code = value): Edit =>
    t.isExpressionStatement(before) && before.expression === node
      ? editor.wrap(node, (inner) => `${target} = ${inner}`)
      : combine(editor.addStatementBefore(before, `${target} = ${code};`), editor.replace(node, name));

  if (traced.site.specifier !== undefined)
    return [access(name, moveInto(`const ${name}`, shared, style.write.forFactory(value)))];
  if (own === shared) return [access(name, moveInto(`const ${name}`, own))];

  const type = typeOfVariable(file, traced, node);
  const declare = (variable: string, annotation = type.code): Edit =>
    combine(
      editor.addStatementBefore(firstDeclarationUpTo(file, shared), `let ${variable}${annotation};`),
      annotation === type.code ? type.edit : NO_EDIT,
    );
  const [local, ...others] = t.isVariableDeclaration(own) ? own.declarations : [];
  if (t.isVariableDeclaration(own) && local?.init === node && t.isIdentifier(local.id) && others.length === 0) {
    const { name: variable, typeAnnotation } = local.id;
    const declaration = declare(variable, typeAnnotation ? editor.textOf(typeAnnotation) : undefined);
    const wrapping = traced.isMock ? NO_EDIT : editor.wrap(node, (inner) => style.write.mock(inner));
    if (!scopesOf(editor.ast).isInScope(variable, body))
      return [access(variable, declaration, editor.declarationToAssignment(own, variable, node), wrapping)];
  }
  // A constant is shared by the tests, but keeps the exact type where a general one does not compile.
  const constant = traced.site.kind === 'spy' ? [] : [access(name, moveInto(`const ${name}`, shared))];
  return [access(name, declare(name), moveInto(name, own)), ...constant];
}

function findMaking(file: FileUnderRepair, body: Node, { site, isMock }: TracedDouble): Making | undefined {
  if (site.file !== file.path || site.kind === 'module') return undefined;
  const holders = pathTo(file.editor.ast, site);
  const node = holders.find((inner, at) => !isChainedTo(inner, holders[at + 1]));
  const statements = holders.filter(
    (inner, at): inner is Statement => t.isStatement(inner) && t.isBlock(holders[at + 1]),
  );
  const shared = statements.find((statement) => {
    const block = holders[holders.indexOf(statement) + 1] as Node;
    return contains(spanOf(block), spanOf(body));
  });
  const [own] = statements;
  if (!t.isExpression(node) || !own || !shared) return undefined;
  const text = file.editor.textOf(node);
  return { node, value: isMock ? text : file.style.write.mock(text), own, shared };
}

function isChainedTo(node: Node, parent: Node | undefined): boolean {
  return t.isMemberExpression(parent) ? parent.object === node : t.isCallExpression(parent) && parent.callee === node;
}

/** A library makes a whole object of mocks, of which the double is a member. */
function membersOf({ site, double, call }: TracedDouble): string[] {
  if (site.kind !== 'library') return [];
  return site.name === '' ? [call.name] : double.name.split('.').slice(site.name.split('.').length);
}

/** `manifestAdd` for `MANIFEST.add`. It depends on the site alone, so that the repairs of several tests share it. */
function freeName({ editor }: FileUnderRepair, { site, call }: TracedDouble): string {
  const own = site.name || (site.kind === 'library' ? (call.callee.split('.').at(-2) ?? call.name) : call.name);
  const words = own
    .split(/[^a-z\d]+/i)
    .filter((word) => word !== '' && word !== 'this')
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  const name = t.toIdentifier(
    [...(site.specifier === undefined ? [] : ['mock']), ...words]
      .join('-')
      .replace(/^./, (first) => first.toLowerCase()),
  );
  const isTaken = name in globalThis || hasNode(editor.ast.program, (node) => t.isIdentifier(node, { name }));
  return isTaken ? `${name}${site.kind === 'spy' ? 'Spy' : 'Mock'}` : name;
}

/** The annotation for a variable that is assigned later, and the import that it needs. */
function typeOfVariable(file: FileUnderRepair, { site }: TracedDouble, node: Node): { code: string; edit: Edit } {
  const { editor, style } = file;
  if (!style.isTypeScript) return { code: '', edit: NO_EDIT };
  if (site.kind === 'library' && t.isCallExpression(node)) {
    const typeArguments = node.typeParameters ? editor.textOf(node.typeParameters) : '';
    return { code: `: ReturnType<typeof ${editor.textOf(node.callee)}${typeArguments}>`, edit: NO_EDIT };
  }
  const { typeOf, api, apiModule: specifier } = style.write;
  const name = typeOf[site.kind === 'spy' ? 'spy' : 'mock'];
  const typeImport = importing({ local: name, name, specifier, isType: true, isPackage: true });
  return { code: `: ${name}`, edit: name.startsWith(`${api}.`) ? NO_EDIT : typeImport };
}

/** A new variable goes with those that the block has. */
function firstDeclarationUpTo({ editor }: FileUnderRepair, statement: Statement): Statement {
  const block = scopesOf(editor.ast).parentOf(statement);
  const before = t.isBlock(block) ? block.body.slice(0, block.body.indexOf(statement)) : [];
  return before.find((other) => t.isVariableDeclaration(other, { kind: 'let' })) ?? statement;
}
