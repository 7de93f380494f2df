// The direction of imports in src. ARCHITECTURE.md draws the same picture.

/** A folder may import from the rows above its own. */
const ROWS = [
  ['domain', 'launch'],
  ['syntax', 'project', 'types', 'runtime'],
  ['engine', 'edit'],
  ['findings', 'scaffold'],
  ['fix', 'report', 'hook'],
  ['audit'],
  ['commands', 'index.ts'],
];

/** The only imports within a row. Files are read with the parser, and types are read from files. */
const BESIDE = { project: ['syntax'], types: ['syntax', 'project'] };

const inFolders = (folders) => `^src/(${folders.join('|').replaceAll('.', '\\.')})(/|$)`;

const directionRules = ROWS.flatMap((row, index) =>
  row.map((folder) => ({
    name: `direction-of-${folder}`,
    comment: 'Import only from the rows above. See ARCHITECTURE.md.',
    severity: 'error',
    from: { path: inFolders([folder]) },
    to: { path: '^src/', pathNot: inFolders([folder, ...(BESIDE[folder] ?? []), ...ROWS.slice(0, index).flat()]) },
  })),
);

export default {
  forbidden: [
    ...directionRules,
    { name: 'no-cycle', severity: 'error', from: { path: '^src/' }, to: { circular: true } },
    {
      name: 'known-folder',
      comment: 'Give the folder a row in this file and in ARCHITECTURE.md.',
      severity: 'error',
      module: { path: '^src/', pathNot: inFolders(ROWS.flat()), numberOfDependentsLessThan: 100 },
      from: {},
    },
    {
      name: 'no-package-in-test-process',
      comment: "This code loads among the user's tests, where a package of ours could meet their mocks.",
      severity: 'error',
      from: { path: '^src/(runtime|domain|scaffold/explore)/' },
      to: { path: 'node_modules', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'ts-morph-only-in-edit',
      comment: 'It takes long to load, so only the paths that change test code may.',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/edit/' },
      to: { path: 'node_modules/ts-morph/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'runner-behind-adapter',
      comment: 'Ask the adapter that `adapterOf` gives.',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/engine/runners/([^/]+/|adapters\\.ts$)' },
      to: { path: '^src/engine/runners/[^/]+/' },
    },
    {
      name: 'library-behind-dialect',
      comment: 'Read through `syntax/dialects/dialects.ts`, and write in the dialect that `choose.ts` gives.',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/(syntax/dialects/|engine/runners/[^/]+/)' },
      to: { path: '^src/syntax/dialects/', pathNot: '/(dialects?|choose)\\.ts$' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // An import of a type alone counts too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
