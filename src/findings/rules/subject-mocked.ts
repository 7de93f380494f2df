import path from 'node:path';
import type { CallExpression, Node } from '@babel/types';
import { uniqueBy } from '../../domain/collections.js';
import type { DoubleSite } from '../../syntax/double-sites.js';
import { readMockCall } from '../../syntax/dialects/dialects.js';
import { dottedName, hasNode, spanOf } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Finding } from '../../domain/finding.js';
import { mayDelegate } from '../static/answers.js';
import { doubleAt } from '../static/imitations.js';
import { isHoisted, type FileDoubles, type ModuleMock } from '../static/file-doubles.js';
import type { TestCase } from '../static/test-cases.js';
import { ruleFinding } from './rule.js';

/** The mocks that a test calls in place of the code that it is about. */
export function subjectMocked(doubles: FileDoubles, tests: TestCase[]): Finding[] {
  const findings = tests.flatMap((test) => {
    const site = mockedSubjectOf(doubles, test);
    if (!site) return [];
    const name = site.kind === 'module' ? (site.specifier ?? '') : site.name;
    return ruleFinding('subject-mocked', doubleAt({ ...site, name }, name), {
      message: `"${test.place.name}" calls the mock of ${name} and nothing else, so the code that it is about never runs.`,
      advice: `Remove this ${site.kind === 'spy' ? 'stub' : 'mock'}, and mock what ${name} depends on if you must.`,
    });
  });
  return uniqueBy(findings, ({ double }) => double.id);
}

/** The double that the test calls in place of its subject, if every call that the test makes goes to such a double. */
export function mockedSubjectOf(doubles: FileDoubles, { acts, assertions, body }: TestCase): DoubleSite | undefined {
  const isResetBeforeAct = (node: Node): boolean =>
    readMockCall(node)?.is === 'reset' && spanOf(node).start < (acts.at(-1)?.end ?? 0);
  if (assertions.length === 0 || hasNode(body, isResetBeforeAct)) return undefined;
  const sites = acts.map((act) => subjectMockCalledBy(doubles, act) ?? stubbedSpyCalledBy(doubles, act, acts.length));
  return sites.includes(undefined) ? undefined : sites[0];
}

/** Whether the test file is named after the module. */
export function isSubject({ code, codebase }: FileDoubles, { file }: ModuleMock): boolean {
  if (!file || codebase.roleOf(file) !== 'source') return false;
  const stemOf = (name: string): string => path.posix.basename(name).replace(/([._-](test|spec))?\.\w+$/, '');
  const names = [stemOf(file), ...(stemOf(file) === 'index' ? [path.posix.basename(path.posix.dirname(file))] : [])];
  if (!names.includes(stemOf(code.file))) return false;
  // `routes/user.test.ts` may well mock `models/user.ts`.
  const namesake = codebase.graph.resolve(`./${stemOf(code.file)}`, code.file) ?? [];
  const imported = code.ast.program.body.flatMap((statement) =>
    t.isImportDeclaration(statement) ? (codebase.graph.resolve(statement.source.value, code.file) ?? []) : [],
  );
  return [...namesake, ...imported].every((other) => other === file || stemOf(other) !== stemOf(code.file));
}

function subjectMockCalledBy(doubles: FileDoubles, { callee }: CallExpression): DoubleSite | undefined {
  const origin = doubles.originOf(callee);
  const module = doubles.moduleOf(t.isNewExpression(origin.node) ? doubles.originOf(origin.node.callee) : origin);
  if (!module || !isHoisted(module) || !isSubject(doubles, module)) return undefined;
  if (doubles.calls.some((call) => readMockCall(call)?.is === 'module-unmock')) return undefined;
  const site = doubles.siteOf(callee);
  const delegates = doubles.stubbings.some(
    ({ call, receiver }) => doubles.moduleOf(doubles.originOf(receiver)) === module && mayDelegate(call),
  );
  return (module.isAutomock ? !delegates : site && doubles.isCanned(site)) ? module.site : undefined;
}

function stubbedSpyCalledBy(doubles: FileDoubles, act: CallExpression, actCount: number): DoubleSite | undefined {
  const name = dottedName(act.callee);
  return doubles.code.sites.find((site) => {
    if (site.kind !== 'spy' || site.name !== name || !doubles.scopes.isInForce(site.node, act)) return false;
    const { node } = doubles.originOf(act.callee);
    if (t.isObjectExpression(node) || doubles.siteOf(act.callee)) return false;
    if (t.isIdentifier(node) && !doubles.scopes.isDeclared(node)) return false;
    const setUps = doubles.setUpsOf(site).filter((call) => doubles.scopes.isInForce(call, act));
    const covers = (call: CallExpression): boolean => actCount === 1 || !answersOnce(call);
    return setUps.some(covers) && !setUps.some(mayDelegate);
  });
}

function answersOnce(setUp: CallExpression): boolean {
  const meaning = readMockCall(setUp);
  return meaning?.is === 'answer' && meaning.isOnce;
}
