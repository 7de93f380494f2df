// The templates and their variables. Every string is ready code unless its comment says otherwise.

/** A variable with nothing to write is `null`, which Liquid counts as false. An empty string would count as true. */
export interface TemplateVariables {
  file: { note: string | null; imports: string | null; mocks: string[]; lateImports: string | null; body: string };
  describe: { title: string; body: string };
  test: { title: string; isAsync: boolean; arrange: string | null; act: string | null; assert: string };
  table: { title: string; isAsync: boolean; columns: string[]; rows: string[]; arrange: string | null; call: string; assert: string };
  todo: { title: string };
  'set-up': {
    isAsync: boolean;
    fakes: string | null;
    /** `comment` is one line of text. */
    dependencies: { name: string; value: string; comment: string | null }[];
    arrange: string | null;
    build: string;
    returned: string[];
  };
  /** `why` is one line of text. */
  'module-mock': { why: string; isHardWired: boolean; path: string; mock: string };
  'assert-calls': { mock: string; calls: string[]; assert: string };
  support: { api: string; apiModule: string | null; runnerMajor: number };
}

export type TemplateName = keyof TemplateVariables;

const title = "'adds'";
const statement = 'run();';

/** What a project's template is tried on when it is loaded. Each optional part is present in one and absent in another. */
export const SAMPLES: { [Name in TemplateName]: [TemplateVariables[Name], ...TemplateVariables[Name][]] } = {
  file: [
    { note: '// Note', imports: "import 'a';", mocks: [statement], lateImports: statement, body: statement },
    { note: null, imports: null, mocks: [], lateImports: null, body: statement },
  ],
  describe: [{ title, body: statement }],
  test: [
    { title, isAsync: true, arrange: statement, act: statement, assert: statement },
    { title, isAsync: false, arrange: null, act: null, assert: statement },
  ],
  table: [true, false].map((isFull) => ({
    title,
    isAsync: isFull,
    columns: ['count', 'expected'],
    rows: ['{ count: 1, expected: 2 }', '{ count: 2, expected: 3 }'],
    arrange: isFull ? statement : null,
    call: 'add(count)',
    assert: statement,
  })) as [TemplateVariables['table']],
  todo: [{ title }],
  'set-up': [
    {
      isAsync: true,
      fakes: statement,
      dependencies: [
        { name: 'store', value: 'new Store()', comment: 'Real: it does no I/O.' },
        { name: 'limit', value: '3', comment: null },
      ],
      arrange: statement,
      build: 'const cart = new Cart(store, limit);',
      returned: ['cart', '...dependencies'],
    },
    { isAsync: false, fakes: null, dependencies: [], arrange: null, build: statement, returned: ['cart'] },
  ],
  'module-mock': [
    { why: 'does I/O', isHardWired: true, path: "'db'", mock: "mock('db')" },
    { why: 'does I/O', isHardWired: false, path: "'db'", mock: "mock('db')" },
  ],
  'assert-calls': [
    { mock: 'store.save', calls: ['1, 2'], assert: statement },
    { mock: 'store.save', calls: [''], assert: statement },
    { mock: 'store.save', calls: ['1', '2'], assert: statement },
  ],
  support: [
    { api: 'mocks', apiModule: "'runner'", runnerMajor: 30 },
    { api: 'mocks', apiModule: null, runnerMajor: 1 },
  ],
};

export const TEMPLATE_NAMES = Object.keys(SAMPLES) as TemplateName[];

/** Statements as one variable. */
export function linesOrNull(lines: string[]): string | null {
  return lines.length > 0 ? lines.join('\n') : null;
}
