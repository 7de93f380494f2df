import path from 'node:path';
import { readModuleMock } from '../../syntax/dialects/dialects.js';
import { hasNode, keyName } from '../../syntax/tree.js';
import { outlineOf } from '../../project/outlines.js';
import { usesPlugNPlay } from '../../project/plug-n-play.js';
import { isOnDisk, targetsOf } from '../../project/resolve.js';
import { CODE_FILE } from '../../project/file-names.js';
import type { Finding } from '../../domain/finding.js';
import type { Codebase } from '../codebase.js';
import { doubleAt } from '../static/imitations.js';
import type { FileDoubles, ModuleMock } from '../static/file-doubles.js';
import { oncePerFile } from '../static/sources.js';
import { ruleFinding } from './rule.js';

/** `virtual:x`, `#internal`, `$app/x`, a query, a path from the root, or an asset: a runner or plugin answers to these. */
const NOT_A_FILE = /[:?]|^[#$/]|\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|graphql|html|md)$/;
const CONFIG = /(^|\/)(package\.json|\.babelrc|(jest|vite|vitest|babel)[\w.-]*\.(json|[cm]?[jt]s))$/;
const ALIAS_SETTING = /\b(alias|moduleNameMapper|modulePaths|moduleDirectories|resolver|plugins|mergeConfig)\b/;

const mentionsAliases = oncePerFile(({ program }) =>
  hasNode(program, (node) => ALIAS_SETTING.test(keyName(node, false) ?? '')),
);

/** The module mocks that replace nothing. */
export function unresolvedMock(doubles: FileDoubles): Finding[] {
  return doubles.modules
    .filter((module) => isUnresolved(doubles, module))
    .map(({ site, specifier }) =>
      ruleFinding('unresolved-mock', doubleAt({ ...site, name: specifier }, specifier), {
        message: `No file or package answers to ${specifier}, so this mock replaces nothing.`,
        advice: 'Correct the path if the module has moved, or remove the mock.',
      }),
    );
}

function isUnresolved({ codebase, code }: FileDoubles, { site, specifier }: ModuleMock): boolean {
  if (NOT_A_FILE.test(specifier) || codebase.graph.resolve(specifier, code.file) !== undefined) return false;
  if (readModuleMock(site.node)?.isVirtual) return false;
  if (!specifier.startsWith('.') && usesPlugNPlay(codebase.project.root)) return false;
  const targets = targetsOf(codebase.project, specifier, code.file);
  if (targets.length === 0 && mayBeAlias(codebase)) return false;
  // The graph knows no file that git ignores, that lies outside the project, or that has a suffix such as `.ios.ts`.
  if (isOnDisk(codebase.project, specifier, code.file)) return false;
  return !isNamedElsewhere(codebase, specifier, targets);
}

function mayBeAlias(codebase: Codebase): boolean {
  return codebase.project.files.some((file) => CONFIG.test(file) && (mentionsAliases(codebase, file) ?? true));
}

/** What production code imports or declares by the same name is generated, or supplied by its host. */
function isNamedElsewhere(codebase: Codebase, specifier: string, targets: string[]): boolean {
  const stems = targets.map((target) => target.replace(CODE_FILE, ''));
  const means = (name: string, file: string): boolean =>
    name.startsWith('.')
      ? stems.includes(path.posix.join(path.posix.dirname(file), name).replace(CODE_FILE, ''))
      : name === specifier;
  return codebase.project.files
    .filter((file) => codebase.roleOf(file) === 'source' || file.endsWith('.d.ts'))
    .some((file) => {
      const { imports, declaredModules } = outlineOf(codebase.project, file);
      return [...imports.map((use) => use.specifier), ...declaredModules].some((name) => means(name, file));
    });
}
