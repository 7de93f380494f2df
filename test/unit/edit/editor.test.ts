import type { Node } from '@babel/types';
import { describe, expect, it } from 'vitest';
import { combine, importing, type Edit } from '../../../src/edit/edit.js';
import { Editor } from '../../../src/edit/editor.js';
import { formatterFor } from '../../../src/edit/format.js';
import { withoutUnusedDestructuring } from '../../../src/edit/unused.js';
import { findTestBlocks } from '../../../src/syntax/test-blocks.js';
import { walk } from '../../../src/syntax/tree.js';
import { folderWith } from '../../support/folder.js';

const { root } = folderWith({});
// No formatter would leave this line, so a file that ends in it is never formatted as a whole.
const UNFORMATTED = '\nkeep ( )';

function open(text: string, path = 'a.test.ts') {
  const format = formatterFor(root, text);
  const editor = new Editor(path, text + UNFORMATTED, 'esm', (code) => format(path, code));
  const all = <Type extends Node['type']>(type: Type) => {
    const nodes: Node[] = [];
    walk(editor.ast.program, (node) => void (node.type === type && nodes.push(node)));
    return nodes as Extract<Node, { type: Type }>[];
  };
  const after = async (...edits: Edit[]) => (await editor.apply(combine(...edits)))?.replace(UNFORMATTED, '');
  return { editor, all, after, test: findTestBlocks(editor.ast)[0] };
}

const mock = (inner: string) => `mock(${inner})`;

describe('the editor', () => {
  it('adds statements and an import in the look of the file, and keeps every other byte', async () => {
    const file = (...lines: string[]) => `\ufeff${lines.join('\r\n')}`;
    const { editor, all, after, test } = open(file('import {a} from "a"', 'it("x", () => {', '\ta( ) // é', '})'));
    const statement = all('ExpressionStatement')[1];
    expect(
      await after(
        editor.addStatementBefore(statement, "const spy = on('a');"),
        await editor.addStatementAfter(test, statement, "b('c');", { blankLine: true }),
        importing({ local: 'b', name: 'b', specifier: 'b', isType: false, isPackage: true }),
      ),
    ).toBe(
      file(
        ...['import {a} from "a"', 'import { b } from "b"', 'it("x", () => {'],
        ...['\tconst spy = on("a")', '\ta( ) // é', '', '\tb("c")', '})'],
      ),
    );
  });

  it('wraps a function and a method', async () => {
    const { editor, all, after } = open('x = { a: () => 1, async b(c) { d; } };');
    expect(
      await after(
        editor.wrap(all('ArrowFunctionExpression')[0], mock),
        editor.wrapMethod(all('ObjectMethod')[0], mock),
      ),
    ).toBe('x = { a: mock(() => 1), b: mock(async (c) => { d; }) };');
  });

  it('changes properties, parameters and destructured names', async () => {
    const { editor, all, after } = open('const { a } = f(() => ({ b, c })), { ...rest } = g;');
    const [object] = all('ObjectExpression');
    expect(
      await after(
        ...all('ObjectPattern').map((pattern, index) => editor.addDestructuredName(pattern, `z${index}`)),
        editor.replaceParameters(all('ArrowFunctionExpression')[0], 'async (real)'),
        editor.addFirstProperty(object, '...real'),
        editor.removeProperty(object, object.properties[1]),
      ),
    ).toBe('const { a, z0 } = f(async (real) => ({ ...real, b })), { z1, ...rest } = g;');
  });

  it('removes a statement with its line, and only the imports that it alone used', async () => {
    const { editor, all, after } = open("import d, { a, b, idle, c } from 'x';\n\na(b, c, d);\n\nrun(b);\n");
    expect(await after(editor.removeStatement(all('ExpressionStatement')[0]))).toBe(
      "import { b, idle } from 'x';\n\nrun(b);\n",
    );
  });

  it('keeps an import that a type or JSX still uses', async () => {
    const kept = "import { A, B, C } from 'x';\nlet a: A = <B />, c: typeof C.d;\n";
    const { editor, all, after } = open(`${kept}use(A, B, C);\n`, 'a.test.tsx');
    expect(await after(editor.removeStatement(all('ExpressionStatement')[0]))).toBe(kept);
  });

  it('edits a file with Flow types', async () => {
    const { editor, all, after, test } = open(
      "// @flow\nit('x', () => {\n  const a: ?{| b: 1 |} = (c: any);\n  d();\n});",
      'a.js',
    );
    const edit = await editor.addStatementAfter(test, all('ExpressionStatement')[1], 'e();', { blankLine: false });
    expect(await after(edit)).toBe(
      "// @flow\nit('x', () => {\n  const a: ?{| b: 1 |} = (c: any);\n  d();\n  e();\n});",
    );
  });

  it('refuses edits that overlap', async () => {
    const { editor, all, after } = open('a(b);');
    const edits = [editor.removeStatement(all('ExpressionStatement')[0]), editor.replace(all('Identifier')[1], 'c')];
    expect(await after(...edits)).toBeUndefined();
  });
});

it('drops a destructured name that only a string or a member spells', () => {
  expect(withoutUnusedDestructuring('a.ts', "const { a, b } = await f();\na.b('b');")).toBe(
    "const { a } = await f();\na.b('b');",
  );
});
