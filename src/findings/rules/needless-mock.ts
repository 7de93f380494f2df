import { isComponent } from '../../domain/components.js';
import { uniqueBy } from '../../domain/collections.js';
import type { Original } from '../../types/originals.js';
import type { DoubleSite } from '../../syntax/double-sites.js';
import { hasNode, spanOf } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Finding } from '../../domain/finding.js';
import { isQuietName } from '../../domain/quiet-names.js';
import { mayDelegate, setsFailure } from '../static/answers.js';
import { answersOf, doubleAt } from '../static/imitations.js';
import type { FileDoubles, ModuleMock } from '../static/file-doubles.js';
import { membersOf } from '../static/origins.js';
import { filesMentioning, sourcesLoadedBy, summaryOf, textOf } from '../static/sources.js';
import type { FakeObject } from '../static/fake-objects.js';
import { ruleFinding } from './rule.js';
import { isSubject } from './subject-mocked.js';

/** The mocks of project code that only computes. */
export async function needlessMock(doubles: FileDoubles, fakes: FakeObject[]): Promise<Finding[]> {
  const { codebase, code } = doubles;
  const modules = doubles.modules.filter((module) => mayBeNeedless(doubles, module));
  const injected = injectedDoubles(doubles, fakes);
  if (modules.length + injected.length === 0) return [];

  const [{ program, io }, purity] = await Promise.all([codebase.types(), import('../../types/purity.js')]);
  const pureModules = modules
    .filter(({ file = '', exports }) => {
      const names = exports && membersOf(exports).map(({ key }) => key);
      return purity.isPureModule(program, io, file, names);
    })
    .map(({ site, specifier }) => needless({ ...site, name: specifier }, specifier));
  const pureClasses = injected.flatMap(({ site, original }) => {
    const real = purity.pureClassOf(program, io, code.file, original);
    return real && codebase.roleOf(real.file) === 'source' && !isQuietName(real.name) ? needless(site, real.name) : [];
  });
  return uniqueBy([...pureModules, ...pureClasses], ({ double }) => double.id);
}

function mayBeNeedless(doubles: FileDoubles, module: ModuleMock): boolean {
  const { file, exports, isAutomock } = module;
  if (!file || isComponent(file) || doubles.codebase.roleOf(file) !== 'source' || isSubject(doubles, module))
    return false;
  if (file.split('/').some((name) => isQuietName(name)) || summaryOf(doubles.codebase, file)?.isPlainlyImpure)
    return false;
  const stubbings = doubles.stubbings.filter(({ receiver }) => doubles.moduleOf(doubles.originOf(receiver)) === module);
  if (stubbings.some(({ call }) => setsFailure(call) || mayDelegate(call))) return false;
  if (!exports) return isAutomock;
  // A factory that changes a constant does what the real module cannot.
  const members = membersOf(exports).filter(({ key }) => key !== '__esModule');
  return members.length > 0 && members.every(({ value }) => isPlainStub(doubles, doubles.siteOf(value)));
}

function injectedDoubles(doubles: FileDoubles, fakes: FakeObject[]): { site: DoubleSite; original: Original }[] {
  const objects = fakes.flatMap(({ object, original, isUnchecked }) => {
    const members = membersOf(object).flatMap(({ key, value }) => {
      const site = doubles.siteOf(value);
      return site ? { key, site } : [];
    });
    const [first] = members;
    if (!first || !members.every(({ site }) => isPlainStub(doubles, site))) return [];
    if (!isUnchecked && members.every(({ site }) => answersOf(doubles, site).length === 0)) return [];
    return mayBeMethodOfPureClass(doubles, first.key) ? { site: first.site, original } : [];
  });
  const fromLibraries = doubles.code.sites.flatMap((site) => {
    const type = site.kind === 'library' && t.isCallExpression(site.node) && site.node.typeParameters?.params[0];
    const stubbings = doubles.stubbings.filter(({ receiver }) => doubles.originOf(receiver).node === site.node);
    if (!type || stubbings.some(({ call }) => setsFailure(call))) return [];
    return { site, original: { kind: 'value', at: spanOf(type) } as const };
  });
  return [...objects, ...fromLibraries];
}

/** A mock that forces a failure, or wraps other code, has a job that the real one cannot do. */
function isPlainStub(doubles: FileDoubles, site: DoubleSite | undefined): boolean {
  if (!site || !doubles.isCanned(site) || hasNode(site.node, t.isThrowStatement)) return false;
  return !isQuietName(site.name) && !doubles.setUpsOf(site).some(setsFailure);
}

function mayBeMethodOfPureClass({ codebase, code }: FileDoubles, key: string): boolean {
  return filesMentioning(codebase, sourcesLoadedBy(codebase, code.file), key).some((file) => {
    if (!textOf(codebase, file).includes('class')) return false;
    const summary = summaryOf(codebase, file);
    return !summary || (summary.classMembers.has(key) && !summary.isPlainlyImpure);
  });
}

function needless(site: DoubleSite, real: string): Finding {
  return ruleFinding('needless-mock', doubleAt(site, real), {
    message: `${real} only computes, so its mock saves nothing and keeps its bugs from these tests.`,
    advice: `Remove the mock and use the real ${real}.`,
  });
}
