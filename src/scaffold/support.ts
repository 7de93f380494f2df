// The support file, which holds the strict fakes and the helpers that generated tests import.
import MagicString from 'magic-string';
import { quote } from '../domain/calls/render.js';
import { keyName, parseCode, spanOf } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import { stripTypes } from './model/strip-types.js';
import type { Style } from './style.js';
import { BUILT_IN, type Templates } from './templates/templates.js';

/** The functions that the support file exports. */
export const HELPERS = [
  'strict',
  'makeStrict',
  'fake',
  'partial',
  'unchecked',
  'when',
  'whenever',
  'callsTo',
  'recording',
  'readMember',
  'setMember',
  'callMember',
  'errorOf',
  'freezeClock',
  'fastForward',
];
export const HELPER_TYPES = ['Part'];

/** The support file, for this project's runner and language. */
export function renderSupport(style: Style, runnerMajor: number, templates: Templates = BUILT_IN): string {
  const apiModule = style.apiModule === undefined ? null : quote(style.apiModule);
  const code = `${templates.render('support', { api: style.api, apiModule, runnerMajor })}\n`;
  if (style.isTypeScript) return code;
  return style.modules === 'commonjs' ? toCommonJs(stripTypes(code)) : stripTypes(code);
}

/** Turns imports into `require` calls, and exported declarations into one `module.exports`. */
function toCommonJs(code: string): string {
  const edited = new MagicString(code);
  const exported: string[] = [];
  for (const statement of parseCode('support.js', code).program.body) {
    const { start, end } = spanOf(statement);
    if (t.isImportDeclaration(statement)) {
      const required = `require(${quote(statement.source.value)});`;
      const named = statement.specifiers.flatMap((binding) => {
        if (!t.isImportSpecifier(binding)) return [];
        const name = keyName(binding.imported, false);
        return name === binding.local.name ? name : `${name}: ${binding.local.name}`;
      });
      const targets = [
        ...statement.specifiers.filter((binding) => !t.isImportSpecifier(binding)).map(({ local }) => local.name),
        ...(named.length > 0 ? [`{ ${named.join(', ')} }`] : []),
      ];
      edited.overwrite(start, end, targets.map((target) => `const ${target} = ${required}`).join('\n') || required);
    } else if (t.isExportNamedDeclaration(statement) && statement.declaration) {
      edited.remove(start, spanOf(statement.declaration).start);
      exported.push(...Object.keys(t.getOuterBindingIdentifiers(statement.declaration)));
    }
  }
  return `${edited.toString()}\nmodule.exports = { ${exported.join(', ')} };\n`;
}
