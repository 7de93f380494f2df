// The values that the project's own tests and fixtures give to each field or variable.
import path from 'node:path';
import type { Node } from '@babel/types';
import { groupBy, sortBy } from '../../domain/collections.js';
import { privateTextIn } from '../../domain/calls/privacy.js';
import type { Project } from '../../project/project.js';
import { rolesIn } from '../../project/roles.js';
import { readText } from '../../project/text.js';
import { keyName, parseCode, unwrap, walk } from '../../syntax/tree.js';
import type { ExplorePlan } from '../explore/plan.js';

const LIMITS = { files: 12, fileSize: 60_000, valuesPerName: 3, textLength: 80 };
const JSON_FIXTURE = /(^|\/)(__)?(fixtures?|mocks)(__)?\/.*\.json$/;
const SECRET_NAME = /secret|token|pass|pwd|key$|credential|auth(?!or(?!iz))|private|dsn|cookie|session|signature|salt/i;
/** A long run of letters and digits, a vendor's key, or a URL with a password or a query. */
const SECRET_LOOK =
  /(?=[a-z]*\d)[a-z\d+/=]{20,}|^(sk|pk|rk|re|gh\w|xox\w|glpat|whsec)[-_]|^(Bearer|Basic) |:\/\/.*[@?]/i;

type Example = [name: string, value: string | number];

/** Reads the few files of test code that are nearest to the one that is being written. */
export function examplesFor(project: Project, written: string): ExplorePlan['examples'] {
  const roleOf = rolesIn(project);
  const words = new Set(wordsOf(written));
  const isPrivate = privateTextIn([project.root], process.env);
  const files = sortBy(
    project.files.filter((file) => file !== written && (JSON_FIXTURE.test(file) || roleOf(file) === 'test')),
    (file) => -wordsOf(file).filter((word) => words.has(word)).length,
    (file) => file,
  );
  const examples = files
    .slice(0, LIMITS.files)
    .flatMap((file) => examplesIn(project.root, file))
    .filter(([name]) => !SECRET_NAME.test(name))
    .filter(([, value]) => typeof value === 'number' || (isOrdinary(value) && !isPrivate(value)));
  return [...groupBy(examples, ([name]) => name)].map(([name, found]) => [
    name,
    sortBy(
      groupBy(found, ([, value]) => value),
      ([, uses]) => -uses.length,
    )
      .slice(0, LIMITS.valuesPerName)
      .map(([value]) => value),
  ]);
}

function examplesIn(root: string, file: string): Example[] {
  const examples: Example[] = [];
  try {
    const text = readText(path.join(root, file));
    if (text.length > LIMITS.fileSize) return [];
    walk(parseCode(file, file.endsWith('.json') ? `(${text})` : text), (node) => {
      const [name, given] = namedValue(node) ?? [];
      if (name !== undefined && SECRET_NAME.test(name) && node.type === 'ObjectProperty') return 'skip';
      const value = given && unwrap(given);
      if (name !== undefined && (value?.type === 'StringLiteral' || value?.type === 'NumericLiteral'))
        examples.push([name, value.value]);
      return undefined;
    });
  } catch {
    // A file that cannot be read or parsed has no values to offer.
  }
  return examples;
}

function namedValue(node: Node): [string | undefined, Node | null | undefined] | undefined {
  if (node.type === 'ObjectProperty') return [keyName(node.key, node.computed), node.value];
  return node.type === 'VariableDeclarator' ? [keyName(node.id, false), node.init] : undefined;
}

function isOrdinary(text: string): boolean {
  return text !== '' && text.length <= LIMITS.textLength && !SECRET_LOOK.test(text);
}

function wordsOf(file: string): string[] {
  return file.split(/[\W_]+|(?=[A-Z])/).map((word) => word.toLowerCase());
}
