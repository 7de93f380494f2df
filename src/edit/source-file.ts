// Loads ts-morph, which is slow. Outside fix/, reach whatever imports this file through a dynamic `import()`.
import { NewLineKind, Project, QuoteKind, SyntaxKind, type Node, type SourceFile } from 'ts-morph';

const BYTE_ORDER_MARK = '\ufeff';

/** Parses code into a ts-morph project of its own, which writes with the line ends and quotes of that code. */
export function openSourceFile(file: string, text: string): SourceFile {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const source = project.createSourceFile(file, text);
  // ts-morph sets a byte order mark aside, which would shift every position by one. Overwriting a file keeps it.
  if (text.startsWith(BYTE_ORDER_MARK)) project.createSourceFile(file, text, { overwrite: true });
  project.manipulationSettings.set({
    newLineKind: text.includes('\r\n') ? NewLineKind.CarriageReturnLineFeed : NewLineKind.LineFeed,
    quoteKind: source.getImportDeclarations().at(-1)?.getModuleSpecifier().getQuoteKind() ?? QuoteKind.Single,
  });
  return source;
}

export function lineEndOf(source: SourceFile): string {
  return source.getProject().manipulationSettings.getNewLineKindAsString();
}

/** Gives short statements the quotes of `source`, and semicolons only if their `neighbour` there has one. */
export function inStyleOf(source: SourceFile, neighbour: Node | undefined, code: string): string {
  const draft = source.getProject().createSourceFile('draft-in-style.ts', code, { overwrite: true });
  for (const literal of draft.getDescendantsOfKind(SyntaxKind.StringLiteral))
    literal.replaceWithText((writer) => writer.quote(literal.getLiteralValue()));
  const keepsSemicolons = !neighbour || neighbour.getLastToken().isKind(SyntaxKind.SemicolonToken);
  return draft
    .getStatements()
    .map((statement) => {
      const semicolon = keepsSemicolons ? undefined : statement.getLastChildIfKind(SyntaxKind.SemicolonToken);
      return draft.getFullText().slice(statement.getStart(), semicolon?.getStart() ?? statement.getEnd());
    })
    .join(lineEndOf(source));
}

/** The white space that opens the line on which `node` starts. */
export function indentOf(node: Node): string {
  const text = node.getSourceFile().getFullText();
  const line = text.slice(text.lastIndexOf('\n', node.getStart()) + 1, node.getStart());
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}
