// The line of test code that has a double give the answer which it never gave.
import type { File, Node } from '@babel/types';
import { isMasked, isObjectPattern, partsOf, typeOf, type Pattern } from '../domain/calls/pattern.js';
import { quote, renderValue } from '../domain/calls/render.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { AnswerKind } from '../syntax/dialects/dialect.js';
import { readMockCall } from '../syntax/dialects/dialects.js';
import { nameDouble } from '../syntax/double-names.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import { dottedName, hasNode, importedNames, pathTo } from '../syntax/tree.js';
import type { DoubleInTest } from '../types/double-in-test.js';
import { moduleIdentity } from './doubles.js';
import { nameAsImported } from './exported-name.js';
import { importsMockedFirst } from './mocked-imports.js';
import type { DoubleUse, Observations } from './observations.js';

/** An answer, as a mock is given it. */
export interface Stub {
  how: Exclude<AnswerKind, 'self' | 'runs'>;
  value: string;
  /** The function of RxJS that `value` uses. */
  fromRxjs?: string;
}

/** `importFrom` is set when the test file has yet to import it. */
export type NamedDouble = DoubleInTest & { importFrom?: string };

const ERROR = "new Error('failed')";

/** Nothing for an answer that no literal can stand for. `answer` is missing for a failure. */
export function stubFor(
  { delivery, response, value: changed }: Pick<OtherAnswer, 'delivery' | 'response' | 'value'>,
  answer: Pattern | undefined,
  accepts: DoubleInTest['accepts'],
): Stub | undefined {
  const cast = (code: string, value?: Pattern): string => (accepts(delivery, value) ? code : `${code} as never`);
  if (changed === undefined) {
    if (delivery === 'observable')
      return { how: 'returns', value: cast(`throwError(() => ${ERROR})`), fromRxjs: 'throwError' };
    return delivery === 'promise' ? { how: 'rejects', value: cast(ERROR) } : { how: 'throws', value: ERROR };
  }
  const how = delivery === 'promise' ? 'resolves' : 'returns';
  if (response) {
    const body = response.body === null ? 'null' : quote(response.body);
    return { how, value: cast(`new Response(${body}, { status: ${response.status} })`) };
  }
  if (answer === undefined || !isLiteral(answer)) return undefined;
  const literal = renderValue(answer, Infinity);
  return delivery === 'observable'
    ? { how, value: cast(`of(${literal})`, answer), fromRxjs: 'of' }
    : { how, value: cast(literal, answer) };
}

/** The double as the first test that called it can name it. Nothing when it is no mock, or out of that test's reach. */
export async function mockInReach(observations: Observations, use: DoubleUse): Promise<NamedDouble | undefined> {
  const { traced, file, calls } = use;
  const { site, call, double } = traced;
  const path = file.file.path;
  if (!traced.isMock) return undefined;
  const [program, { findDoubleInTest, doubleAsImported }] = await Promise.all([
    observations.typesWith(path),
    import('../types/double-in-test.js'),
  ]);
  const [node, ...parents] = site.kind === 'spy' ? pathTo(observations.syntaxOf(site.file), site) : [];
  const variable = node && nameDouble(node, parents);
  const names = [
    ...(variable?.isExpression ? [variable.name] : []),
    ...(site.isExpression ? [nameOfExport(observations, use) ?? double.name] : []),
    ...importedAs(observations, use),
  ];
  const title = file.testName(calls[0].test)?.split(' > ').at(-1);
  const found = findDoubleInTest(
    program,
    { file: path, title, position: site.file === path ? site.start : undefined },
    names,
  );
  if (found || call.importedFrom === undefined || site.specifier === undefined) return found;
  const imported = doubleAsImported(program, call, call.callee);
  const isValidThere = site.file === path || !site.specifier.startsWith('.');
  return imported && isValidThere ? { ...imported, importFrom: site.specifier } : undefined;
}

/** Whether an answer that is set on the double would be given. One for certain arguments would go before it. */
export function takesAnswer(site: DoubleSite, expression: string, ast: File): boolean {
  const setsCondition = (node: Node): boolean => {
    const meaning = readMockCall(node);
    if (meaning?.is !== 'setting' || !meaning.isCondition) return false;
    return meaning.on.start === site.start || [expression, site.name].includes(dottedName(meaning.on) ?? '');
  };
  return !site.isFixed && !hasNode(ast.program, setsCondition);
}

/** The test file's name for a double that a helper or a file in `__mocks__` exports. */
export function nameOfExport({ mutated, syntaxOf }: Observations, { traced, file }: DoubleUse): string | undefined {
  const { path } = file.file;
  if (traced.site.file === path) return undefined;
  const moduleOf = (specifier: string, importer: string): string => moduleIdentity(mutated, specifier, importer);
  return nameAsImported(traced.double.name, traced.site.file, { file: path, syntaxOf, moduleOf });
}

/** The test file's names for the import that production code calls. */
function importedAs({ mutated, syntaxOf }: Observations, { traced: { call }, file }: DoubleUse): string[] {
  const [root = '', ...members] = call.callee.split('.');
  const wanted = importedNames(syntaxOf(call.file)).get(root);
  if (!wanted) return [];
  const module = moduleIdentity(mutated, wanted.specifier, call.file);
  return [...importsMockedFirst(syntaxOf(file.file.path))].flatMap(([local, { specifier, name }]) => {
    if (moduleIdentity(mutated, specifier, file.file.path) !== module) return [];
    if (name === wanted.name) return [local, ...members].join('.');
    if (name === '*') return [local, wanted.name, ...members].join('.');
    return wanted.name === '*' && name === members[0] ? [local, ...members.slice(1)].join('.') : [];
  });
}

/** An instance of a class is more than its fields, and a function or a masked value was not recorded. */
export function isLiteral(value: Pattern): boolean {
  if (isMasked(value) || typeOf(value) === 'opaque' || (isObjectPattern(value) && value.class)) return false;
  return [...(partsOf(value)?.values() ?? [])].every(isLiteral);
}
