import path from 'node:path';
import type { ts as Ts } from '@ts-morph/common';
import { CannotRunError } from '../../domain/errors.js';
import type { Compilation } from '../../project/build.js';
import { hasOldDefaults } from '../../project/covering-tsconfig.js';
import { readText } from '../../project/text.js';
import { loadCompiler } from './typescript.js';

/** Only code is written, and a switch's type errors must not hold it back. Old source maps would not fit it. */
const CODE_ONLY: Ts.CompilerOptions = {
  noCheck: true,
  noEmitOnError: false,
  declaration: false,
  declarationMap: false,
  composite: false,
  incremental: false,
  sourceMap: false,
  inlineSourceMap: false,
};

export interface Settings {
  options: Ts.CompilerOptions;
  fileNames: string[];
  /** Whether a file that is only imported belongs to another project, which writes it. */
  isPartOfMore: boolean;
  /** Whether `rootDir` follows from the files. */
  infersRoot: boolean;
}

export function readSettings(root: string, { tsconfig, args }: Compilation): Settings {
  const { ts } = loadCompiler();
  const file = path.join(root, tsconfig);
  if (!ts.sys.fileExists(file))
    throw new CannotRunError(`The tests are compiled with ${tsconfig}, which is missing. If it is new, stage it.`);
  const { config = {} } = ts.parseConfigFileTextToJson(file, readText(file)) as { config?: unknown };
  const given = ts.parseCommandLine(args).options;
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, path.dirname(file), given, file);
  const { options, fileNames, projectReferences = [] } = parsed;
  const isOld = hasOldDefaults(root);
  return {
    options: { ...(isOld && oldDefaults(options)), ...options, ...CODE_ONLY },
    fileNames,
    isPartOfMore: options.composite === true || projectReferences.length > 0,
    infersRoot: isOld && !options.composite && options.rootDir === undefined,
  };
}

/** What TypeScript 5 assumes and our newer compiler does not. `esModuleInterop` decides whether a stub on `import *` takes. */
function oldDefaults(options: Ts.CompilerOptions): Ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = loadCompiler().ts;
  const targetByModule: Partial<Record<Ts.ModuleKind, Ts.ScriptTarget>> = {
    [ModuleKind.Node16]: ScriptTarget.ES2022,
    [ModuleKind.Node18]: ScriptTarget.ES2022,
    [ModuleKind.Node20]: ScriptTarget.ES2023,
    [ModuleKind.NodeNext]: ScriptTarget.ESNext,
  };
  const nodeTarget = targetByModule[options.module ?? ModuleKind.CommonJS];
  const target = options.target ?? nodeTarget ?? ScriptTarget.ES5;
  const module = options.module ?? (target < ScriptTarget.ES2015 ? ModuleKind.CommonJS : ModuleKind.ES2015);
  return {
    target,
    module,
    strict: false,
    alwaysStrict: options.strict ?? false,
    esModuleInterop: Boolean(nodeTarget) || module === ModuleKind.Preserve,
    ...(module === ModuleKind.CommonJS && { moduleResolution: ModuleResolutionKind.Node10 }),
    types: ['*'],
  };
}
