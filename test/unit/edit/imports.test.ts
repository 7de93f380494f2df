import { describe, expect, it } from 'vitest';
import { addImports } from '../../../src/edit/imports.js';
import { FOR_EFFECT, namesUsedIn, renderImports } from '../../../src/edit/render-imports.js';

const from = (specifier: string, local: string, more = {}) => ({
  ...{ specifier, local, name: local, isType: false, isPackage: !/^[.@]/.test(specifier) },
  ...more,
});
const b = from('./x', 'b');

describe('adding imports to a file', () => {
  it.each([
    ['leaves one that is there', "import { b } from './y';", [b], "import { b } from './y';"],
    ['keeps a list sorted', "import { a, C } from './x';", [b], "import { a, b, C } from './x';"],
    ['appends to a list', "import d, { a } from './x';", [b], "import d, { a, b } from './x';"],
    [
      'keeps one name a line',
      "import {\n  a,\n\n  c,\n} from './x';",
      [b],
      "import {\n  a,\n\n  b,\n  c,\n} from './x';",
    ],
    [
      'adds a renamed type',
      "import { a } from './x';",
      [from('./x', 'B', { name: 'Z', isType: true })],
      "import { a, type Z as B } from './x';",
    ],
    [
      'adds no value to a type import',
      "import type { A } from './x';",
      [b],
      "import type { A } from './x';\nimport { b } from './x';",
    ],
    [
      'adds no name to a namespace',
      "import * as x from './x';",
      [b],
      "import * as x from './x';\nimport { b } from './x';",
    ],
    [
      'gives a default its own statement',
      "import { a } from './x';",
      [from('./x', 'X', { name: 'default' })],
      "import { a } from './x';\nimport X from './x';",
    ],
    ['turns a type import into a value', "import type { A, b } from './x';", [b], "import { type A, b } from './x';"],
    ['turns one name into a value', "import { type A, type b } from './x';", [b], "import { type A, b } from './x';"],
    [
      'leaves a type a type',
      "import type { b } from './x';",
      [{ ...b, isType: true }],
      "import type { b } from './x';",
    ],
    [
      'follows its quotes, semicolons and line ends',
      'import "y"\r\nrun()',
      [b],
      'import "y"\r\nimport { b } from "./x"\r\nrun()',
    ],
    ['stays below an opening comment', '// note\nrun();', [b], "// note\nimport { b } from './x';\n\nrun();"],
  ])('%s', (_, before, wanted, after) => {
    expect(addImports('a.ts', before, wanted, 'esm')).toBe(after);
  });

  it.each([
    ["import { gone, a } from './x';", "import { a } from './x';"],
    ["import { a, gone } from './x';", "import { a } from './x';"],
    ["import './y';\nimport { gone } from './x';\nrun();", "import './y';\nrun();"],
  ])('takes an unused name from %j', (before, after) => {
    expect(addImports('a.ts', before, [], 'esm', ['gone'])).toBe(after);
  });
});

describe('writing imports', () => {
  const imports = [
    ...[from('./x', 'c'), from('./x', 'B', { isType: true }), from('./x', 'a', { name: 'z' })],
    ...[from('../up', 'Up', { isType: true }), from('@/alias', 'Thing', { name: '*' })],
    ...[from('vitest', 'it'), from('axios', 'axios', { name: 'default' }), from('node:fs', 'fs', { name: '*' })],
  ];

  it('puts builtins, packages, aliases, far files and near files in that order', () => {
    expect(renderImports(imports, 'esm').split('\n')).toEqual([
      "import * as fs from 'node:fs';",
      "import axios from 'axios';",
      "import { it } from 'vitest';",
      '',
      "import Thing from '@/alias';",
      "import type { Up } from '../up';",
      "import { z as a, type B, c } from './x';",
    ]);
  });

  it('requires them in CommonJS', () => {
    const some = [from('./x', 'a', { name: 'z' }), b, from('./y', 'y', { name: '*' })];
    expect(renderImports(some, 'commonjs')).toBe("const { z: a, b } = require('./x');\nconst y = require('./y');");
  });

  it('requires a module for its effect once, and below a directive', () => {
    const effect = from('setup', '', { name: FOR_EFFECT });
    expect(addImports('a.js', "'use strict';\n\nconst a = require('a');\n", [effect, effect], 'commonjs')).toBe(
      "'use strict';\n\nrequire('setup');\nconst a = require('a');\n",
    );
  });

  it('finds the names that code uses, and which of them are only types', () => {
    const code = 'interface Own { key: Space.Inner } const made: Both = await new Both(value.member); let again: Both;';
    expect(Object.fromEntries(namesUsedIn(code))).toEqual({
      Space: { isType: true },
      Both: { isType: false },
      await: { isType: false },
      value: { isType: false },
    });
  });
});
