import fs from 'node:fs';
import path from 'node:path';
import { ts } from '@ts-morph/common';
import { findPackage } from '../project/packages.js';
import { ancestorsOf, isInside, relativePath } from '../project/paths.js';
import { readText } from '../project/text.js';

const DEFAULT_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
};

const COMPONENTS = ['.vue', '.svelte'].map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

/** The options of the tsconfig nearest to `file`, and the declaration files that it includes. */
export function readTsconfig(root: string, file: string): { options: ts.CompilerOptions; ambientFiles: string[] } {
  const nearest = ancestorsOf(path.dirname(path.join(root, file)))
    .filter((folder) => isInside(root, folder))
    .flatMap((folder) => ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)))
    .find((candidate) => fs.existsSync(candidate));
  if (!nearest) return { options: DEFAULT_OPTIONS, ambientFiles: [] };

  const config = parseTsconfig(nearest);
  const includesFile = ({ fileNames }: ts.ParsedCommandLine): boolean =>
    fileNames.some((name) => relativePath(root, name) === file);
  // A solution-style tsconfig holds no files itself, and points at the ones that do.
  const referenced = includesFile(config) ? [] : (config.projectReferences ?? []).map(ts.resolveProjectReferencePath);
  return settingsOf(root, referenced.filter(fs.existsSync).map(parseTsconfig).find(includesFile) ?? config);
}

export function readNamedTsconfig(root: string, tsconfig: string): ReturnType<typeof readTsconfig> {
  return settingsOf(root, parseTsconfig(tsconfig));
}

function settingsOf(root: string, { options, fileNames }: ts.ParsedCommandLine): ReturnType<typeof readTsconfig> {
  const isAmbient = (name: string): boolean =>
    name.endsWith('.d.ts') && !/\/(dist|build|out|lib)\//.test(relativePath(root, name).replace(/^/, '/'));
  return { options: withPackagesUnshadowed(options), ambientFiles: fileNames.filter(isAmbient) };
}

/** We read JavaScript where the project's compiler does not, so a script such as `redis.js` in `baseUrl` would hide its package. */
function withPackagesUnshadowed(options: ts.CompilerOptions): ts.CompilerOptions {
  const { baseUrl, allowJs, paths } = options as { baseUrl?: string; allowJs?: boolean; paths?: ts.MapLike<string[]> };
  if (baseUrl === undefined || allowJs || !fs.existsSync(baseUrl)) return options;
  const hidden = fs
    .readdirSync(baseUrl)
    .filter((name) => name.endsWith('.js'))
    .map((name) => path.basename(name, '.js'))
    .filter((name) => findPackage(baseUrl, name));
  // A name that `paths` has is not looked for in `baseUrl`, and is looked for among the packages if its entry fails.
  const entries = hidden.map((name): [string, string[]] => [name, [`./node_modules/@types/${name}`]]);
  return hidden.length > 0 ? { ...options, paths: { ...Object.fromEntries(entries), ...paths } } : options;
}

function parseTsconfig(file: string): ts.ParsedCommandLine {
  const { config } = ts.parseConfigFileTextToJson(file, readText(file)) as { config?: unknown };
  return ts.parseJsonConfigFileContent(config ?? {}, ts.sys, path.dirname(file), undefined, file, [], COMPONENTS);
}
