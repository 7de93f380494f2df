// Code that a compiler or bundler reads as it is written. A mutant's switch or a probe in it would break the build.
import type { File, Node } from '@babel/types';
import { dottedName, importedNames, isCall, isMember, keyName, rootName, unwrap, walk } from '../../syntax/tree.js';
import type { Import } from '../../syntax/tree.js';
import { componentFormsIn } from './component-forms.js';

const READ_LITERALLY = 'A compiler reads this code as it is written.';
export const IN_SOURCE_TEST = 'This is test code.';

export interface LiteralForms {
  /** The nodes in which nothing may change, each with the reason. */
  frozen: Map<Node, string>;
  /** The calls whose callee must keep its spelling, though their arguments may change. */
  spelled: Set<Node>;
}

interface Form {
  /** Matches the callee or tag. One that is imported goes by its export's name, whatever the file calls it. */
  name?: RegExp;
  /** Matches the specifier that it is imported from, which is empty for a global. */
  from?: RegExp;
  /** Which of its arguments are read too. Without this, the whole call is. */
  reads?: (args: Node[]) => Node[];
}

const GLOBAL = /^$/;
const ANGULAR = /^@angular\/core(\/rxjs-interop)?$/;
const MACROS =
  /(\.|^[^.].*\/)macro(\.js)?$|^(@stylexjs|@linaria|@compiled|@pigment-css)\/|^astroturf(\/|$)|^next\/font\//;
const RUNE = /^\$(state|derived|effect|props|bindable|inspect|host)(\.|$)/;
const HOISTED_MACRO = /^(define(Props|Emits|Model|Options)|withDefaults)$/;

const FORMS: Form[] = [
  { name: /^(import\.meta\.(glob\w*|webpackContext)|require\.(context|resolveWeak))$/ },
  {
    name: /^((import\.meta\.(hot|webpackHot)|module\.hot)\.(accept\w*|decline)|require\.ensure)$/,
    reads: (args) => args.filter(({ type }) => !type.endsWith('FunctionExpression')),
  },
  { name: /^(vi|vitest|jest)\.(mock|unmock|hoisted|(en|dis)ableAutomock)$/, from: /^(|vitest|@jest\/globals)$/ },
  { name: /^(input|model|outputFromObservable)$/, from: ANGULAR, reads: (args) => args.slice(1) },
  { name: /^((input|model)\.required|output|(view|content)Child(ren|\.required)?)$/, from: ANGULAR },
  { name: RUNE, from: GLOBAL, reads: () => [] },
  { name: /^\$(ref|shallowRef|computed|customRef|toRef)$/, from: /^(|vue\/macros)$/, reads: () => [] },
  {
    name: /^(define(Props|Emits|Model|Options|Slots|Expose|Page|PageMeta|RouteRules)|withDefaults)$/,
    from: /^(|vue|#imports)$/,
  },
  { name: /^\$localize$/, from: GLOBAL },
  { name: /^graphql$/, from: /^(react-relay|relay-runtime|gatsby)(\/|$)/ },
  { from: /^next\/dynamic$/, reads: (args) => args },
  { from: /^typia(\/|$)/, reads: () => [] },
  { name: /(^|\.)(cx|props)$/, from: MACROS, reads: () => [] },
  { from: MACROS },
];

export function findLiteralForms(ast: File): LiteralForms {
  const imports = importedNames(ast);
  const frozen = new Map<Node, string>();
  const spelled = new Set<Node>();
  const hoisted: Node[] = [];
  walk(ast.program, (node, parents) => {
    if (isInSourceTest(node)) frozen.set(node, IN_SOURCE_TEST);
    else if (isReadWhole(node, imports)) frozen.set(node, READ_LITERALLY);
    if (frozen.has(node)) return 'skip';
    const callee = calleeOf(node);
    if (!callee) return;
    const { name, specifier } = originOf(callee, imports);
    const form = FORMS.find((known) => (known.name?.test(name) ?? true) && (known.from?.test(specifier) ?? true));
    if (!form) return;
    spelled.add(node);
    if (HOISTED_MACRO.test(name)) hoisted.push(node);
    for (const part of form.reads?.(argumentsOf(node)) ?? [node]) frozen.set(part, READ_LITERALLY);
    // Svelte finds `this.count = $state(0)` only at the top of a constructor, and a switch would nest it.
    const [assignment, , body, method] = parents;
    const isField = assignment?.type === 'AssignmentExpression' && method?.type === 'ClassMethod';
    if (body && isField && method.kind === 'constructor' && RUNE.test(name)) frozen.set(body, READ_LITERALLY);
    return frozen.has(node) ? 'skip' : undefined;
  });
  for (const node of componentFormsIn(ast.program, hoisted)) frozen.set(node, READ_LITERALLY);
  return { frozen, spelled };
}

export function calleeOf(node: Node): Node | undefined {
  if (node.type === 'TaggedTemplateExpression') return unwrap(node.tag);
  if (node.type === 'Decorator') return node.expression.type === 'Identifier' ? node.expression : undefined;
  return isCall(node) || node.type === 'NewExpression' ? unwrap(node.callee) : undefined;
}

/** `if (import.meta.vitest) { … }`, also with further conditions, or written with `&&`. */
function isInSourceTest(node: Node): boolean {
  if (node.type === 'IfStatement') return !node.alternate && holdsOnlyInTests(node.test);
  return node.type === 'ExpressionStatement' && holdsOnlyInTests(node.expression);
}

function holdsOnlyInTests(condition: Node): boolean {
  const node = unwrap(condition);
  if (node.type === 'LogicalExpression')
    return node.operator === '&&' && [node.left, node.right].some(holdsOnlyInTests);
  if (node.type === 'BinaryExpression') return node.operator.startsWith('!=') && holdsOnlyInTests(node.left);
  return spellingOf(node) === 'import.meta.vitest';
}

function isReadWhole(node: Node, imports: Map<string, Import>): boolean {
  const packageOf = (name: string): string => imports.get(name)?.specifier ?? '';
  if (node.type === 'Decorator') return /^@(angular|stencil)\/|^lwc$/.test(packageOf(rootName(node.expression)));
  if (node.type === 'JSXElement') {
    const { name } = node.openingElement;
    return name.type === 'JSXIdentifier' && MACROS.test(packageOf(name.name));
  }
  const [first] = argumentsOf(node);
  if (!first) return false;
  if (calleeOf(node)?.type === 'Import') return /^(TemplateLiteral|BinaryExpression)$/.test(first.type);
  return isAssetUrl(node) || (/^(Shared)?Worker$/.test(constructorOf(node)) && isAssetUrl(first));
}

/** `new URL('./logo.svg', import.meta.url)`. */
function isAssetUrl(node: Node): boolean {
  const [file, base] = argumentsOf(node);
  if (!file || !base || constructorOf(node) !== 'URL') return false;
  return /^(String|Template)Literal$/.test(file.type) && spellingOf(base) === 'import.meta.url';
}

function originOf(callee: Node, imports: Map<string, Import>): Import {
  const written = spellingOf(callee) ?? '';
  const imported = imports.get(rootName(callee));
  if (!imported) return { name: written, specifier: '' };
  const members = written.split('.').slice(1);
  return { ...imported, name: (imported.name === '*' ? members : [imported.name, ...members]).join('.') };
}

/** A dotted name that may begin with `import.meta`. */
function spellingOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (!isMember(node)) return dottedName(node);
  const [object, key] = [spellingOf(node.object), keyName(node.property, node.computed)];
  return object && key && `${object}.${key}`;
}

function constructorOf(node: Node): string {
  return (node.type === 'NewExpression' && dottedName(node.callee)) || '';
}

function argumentsOf(node: Node): Node[] {
  return isCall(node) || node.type === 'NewExpression' ? node.arguments : [];
}
