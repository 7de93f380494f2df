const SPECIFIER =
  /\b(?:from|import|require|(?:do|un)?[mM]ock|(?:require|import)(?:Actual|Mock)|unstable_mockModule)\s*(?:<[^>\n]*>)?\(?\s*(?:\/\*.*?\*\/\s*)?(['"`])([^'"`\s$][^'"`\n$]*)\1/g;

/** What a text imports, requires or mocks, without parsing it. */
export function specifiersIn(text: string): string[] {
  return [...text.matchAll(SPECIFIER)].map(([, , specifier = '']) => specifier);
}
