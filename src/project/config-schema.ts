import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError } from '../domain/errors.js';
import { RULE_NAMES } from '../domain/finding.js';
import { FAIL_ON } from '../domain/fail-on.js';

const severity = z.enum(['off', 'warn', 'error']).optional();
const rules = z.strictObject(Object.fromEntries(RULE_NAMES.map((name) => [name, severity])));

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  paths: z
    .array(z.string())
    .optional()
    .describe('The source to mutate: files, folders and globs. A leading ! leaves out.'),
  runnerConfig: z.string().optional().describe("The runner's config, as with --config."),
  templates: z
    .string()
    .optional()
    .describe(
      "A folder of the project's own templates for `tdd scaffold`. Each replaces the built-in one of its name.",
    ),
  quiet: z
    .array(z.string())
    .optional()
    .describe('Globs for the names of doubles whose findings are quiet. A leading ! makes one loud.'),
  seamMutants: z
    .boolean()
    .optional()
    .describe('Whether to make seam mutants, and mutants under `as T`. True by default.'),
  rules: rules.optional().describe('How much each rule counts. All are "warn" by default, and "error" fails the gate.'),
  failOn: z.enum(FAIL_ON).optional().describe('What fails the gate. "proven" by default.'),
  failOnUnhandled: z
    .boolean()
    .optional()
    .describe('Whether `unhandled` findings fail the gate. By default they are only shown.'),
  minScore: z
    .number()
    .min(0)
    .max(100)
    .optional()
    .describe('The mutation score, in percent, below which the gate fails.'),
});

export type Config = z.infer<typeof configSchema>;

export function parseConfig(value: unknown, origin: string): Config {
  const { data, error } = configSchema.safeParse(value);
  if (data) return data;
  const problems = error.issues.flatMap((issue) => {
    const place = (...keys: PropertyKey[]): string => `"${[...issue.path, ...keys].join('.')}"`;
    if (issue.code !== 'unrecognized_keys')
      return `${issue.path.length > 0 ? place() : 'The config'}: ${issue.message}.`;
    const known = Object.keys((issue.path.length > 0 ? rules : configSchema).shape).filter((key) => key !== '$schema');
    return issue.keys.map((key) => `Unknown key ${place(key)}. Did you mean ${place(closest(key, known))}?`);
  });
  throw new InputError([`${origin} is not valid:`, ...problems].join('\n  '));
}
