import os from 'node:os';
import type { Difference } from './compare.js';
import { mapLeaves, type Pattern } from './pattern.js';

const SECRET_NAME = /secret|token|pass|key|credential|auth|private|dsn|cookie|_url$|_uri$/i;
const SHORTEST_SECRET = 6;

/** Picks out strings that must reach neither a report nor a test: paths of this machine, and secrets. */
export function privateTextIn(roots: string[], ...environments: NodeJS.ProcessEnv[]): (text: string) => boolean {
  const secrets = environments
    .flatMap((environment) => Object.entries(environment))
    .filter(([name, value = '']) => SECRET_NAME.test(name) && value.length >= SHORTEST_SECRET)
    .map(([, value]) => value as string);
  const folders = [...roots, `${os.homedir()}/`, `${os.tmpdir()}/`].filter((folder) => folder.length > 2);
  return (text) => [...folders, ...secrets].some((part) => text.includes(part));
}

export function maskPrivate(pattern: Pattern, isPrivate: (text: string) => boolean): Pattern {
  return mapLeaves(pattern, (leaf) =>
    typeof leaf === 'string' && isPrivate(leaf) ? { is: 'masked', type: 'string' } : leaf,
  );
}

export function redact(difference: Difference, isPrivate: (text: string) => boolean): Difference {
  const mask = (args: Pattern[] | undefined): Pattern[] | undefined => args?.map((arg) => maskPrivate(arg, isPrivate));
  return { ...difference, expected: mask(difference.expected), actual: mask(difference.actual) };
}
