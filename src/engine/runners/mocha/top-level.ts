import { parseSync, type Expression, type Program } from 'oxc-parser';

type Statement = Program['body'][number];

const ROOT_HOOK = /^(mocha\.)?(before|after|beforeEach|afterEach|setup|teardown|suiteSetup|suiteTeardown)$/;
const CHAI_SET_UP = /^(use|should|chai\.(use|should|Should|Assertion\.\w+))$/;
const SHARED_OBJECT = /^(global|globalThis|process\.env|chai)\./;

/** What loading a file of test code does beyond declaring its tests. */
export interface TopLevel {
  hasRootHooks: boolean;
  /** The code with which it sets up Chai, a global or a variable. Equal code is taken to do the same. */
  changes: string[];
  imports: string[];
}

export function readTopLevel(file: string, text: string): TopLevel {
  const { body } = parseSync(file, text, { lang: /\.[cm]?js$/.test(file) ? 'jsx' : undefined }).program;
  const steps = body.flatMap(expressionsIn).flatMap(chainOf);
  const imports = [
    ...body.flatMap((statement) => (statement.type === 'ImportDeclaration' ? statement.source.value : [])),
    ...steps.flatMap((step) => requiredBy(step) ?? []),
  ];
  const isChange = (step: Expression): boolean =>
    step.type === 'AssignmentExpression'
      ? SHARED_OBJECT.test(nameOf(step.left as Expression))
      : calls(step, CHAI_SET_UP);
  return {
    hasRootHooks: steps.some((step) => calls(step, ROOT_HOOK) && takesFunction(step)),
    changes: [
      ...steps.filter(isChange).map(({ start, end }) => text.slice(start, end)),
      ...imports.filter((name) => name.startsWith('chai/register')),
    ],
    imports: imports.filter((name) => name.startsWith('.')),
  };
}

function expressionsIn(statement: Statement): Expression[] {
  if (statement.type === 'ExpressionStatement') return [statement.expression];
  return statement.type === 'VariableDeclaration' ? statement.declarations.flatMap(({ init }) => init ?? []) : [];
}

/** `a().b()`, then `a().b`, and so on down to `a`. */
function chainOf(node: Expression): Expression[] {
  if (node.type === 'CallExpression') return [node, ...chainOf(node.callee)];
  return node.type === 'MemberExpression' ? [node, ...chainOf(node.object)] : [node];
}

function calls(node: Expression, name: RegExp): boolean {
  return node.type === 'CallExpression' && name.test(nameOf(node.callee));
}

/** Tells a hook from a helper of the same name, such as `setup()`. */
function takesFunction(node: Expression): boolean {
  const last = node.type === 'CallExpression' ? node.arguments.at(-1) : undefined;
  return last !== undefined && !/^(Literal|ObjectExpression)$/.test(last.type);
}

/** `chai.use` for that, for `require('chai').use`, and for `(0, chai_1.use)` as TypeScript compiles it. */
function nameOf(node: Expression): string {
  switch (node.type) {
    case 'Identifier':
      return node.name.replace(/_\d+$/, '');
    case 'MemberExpression':
      return `${nameOf(node.object)}.${node.property.type === 'Identifier' ? node.property.name : ''}`.replace(
        /\.default$/,
        '',
      );
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
      return nameOf(node.expression);
    case 'SequenceExpression':
      return nameOf(node.expressions.at(-1) as Expression);
    default:
      return requiredBy(node) ?? '';
  }
}

function requiredBy(node: Expression): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require') return;
  const [name] = node.arguments;
  return name?.type === 'Literal' && typeof name.value === 'string' ? name.value : undefined;
}
