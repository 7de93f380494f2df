import path from 'node:path';
import type { ts as Ts } from '@ts-morph/common';
import { withOutputExtension } from '../../project/build.js';
import { relativePath } from '../../project/paths.js';
import { loadCompiler } from './typescript.js';

/** Does to a compiled file what `tsc-alias` would: each import by an alias gets the relative path of its target. */
export function relativeImports(
  options: Ts.CompilerOptions,
  host: Ts.CompilerHost,
  { fileName }: Ts.SourceFile,
): Ts.TransformerFactory<Ts.SourceFile> {
  const { ts } = loadCompiler();
  const specifierIn = (node: Ts.Node): Ts.Node | undefined => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
    if (!ts.isCallExpression(node)) return undefined;
    const callee = node.expression;
    const loads = callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require');
    return loads ? node.arguments[0] : undefined;
  };
  const relativeFor = (specifier: string): string | undefined => {
    const found = ts.resolveModuleName(specifier, fileName, options, host).resolvedModule;
    if (specifier.startsWith('.') || !found || found.isExternalLibraryImport) return undefined;
    if (found.extension.startsWith('.d.')) return undefined;
    const relative = withOutputExtension(relativePath(path.dirname(fileName), found.resolvedFileName));
    return relative.startsWith('../') ? relative : `./${relative}`;
  };
  return (context) => {
    const visit = <T extends Ts.Node>(node: T): T => {
      const specifier = specifierIn(node);
      const relative = specifier && ts.isStringLiteral(specifier) ? relativeFor(specifier.text) : undefined;
      const visitChild = (child: Ts.Node): Ts.Node =>
        relative && child === specifier ? ts.factory.createStringLiteral(relative) : visit(child);
      return ts.visitEachChild(node, visitChild, context);
    };
    return visit;
  };
}
