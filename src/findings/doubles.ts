import path from 'node:path';
import type { File } from '@babel/types';
import { groupBy, memoize } from '../domain/collections.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import { readModuleMock } from '../syntax/dialects/dialects.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import type { Double } from '../domain/finding.js';
import { readText } from '../project/text.js';
import { lastName, parseCode } from '../syntax/tree.js';
import { makerOf, namesakeIn, type Modules } from './makers.js';

/** A double that production code was seen to call, traced to its site. */
export interface TracedDouble {
  double: Double;
  site: DoubleSite;
  call: CallSite;
  /** Whether the runner's matchers work on it. A hand-written one keeps no record of its calls. */
  isMock: boolean;
}

export type Tracer = (testFile: string, call: { site: string; from: string }) => TracedDouble | undefined;

/** Traces recorded calls to their doubles. One whose origin stays unclear is blamed for nothing. */
export function tracerFor(mutated: MutatedProject): Tracer {
  const sitesNear = sitesNearFor(mutated);
  const modules: Modules = {
    identify: (specifier, importer) => moduleIdentity(mutated, specifier, importer),
    syntaxOf: memoize((file: string) => parseProjectFile(mutated, file)),
  };
  return (testFile, { site: id, from }) => {
    const call = mutated.callSites.get(from);
    const site = call && (mutated.doubleSites.get(id) ?? makerOf(call, sitesNear(testFile), modules));
    if (!call || !site) return undefined;
    const makesMany = site.kind === 'module' || site.kind === 'library';
    const double = {
      name: nameOf(site, call, mutated.doubleSites.has(id)),
      file: site.file,
      line: site.line,
      id: makesMany ? `${site.id}.${call.name}` : site.id,
    };
    return { double, site, call, isMock: site.kind !== 'function' };
  };
}

export function isQuietDouble({ double, call }: TracedDouble, isQuiet: IsQuiet): boolean {
  return isQuiet(double.name, call.isAnswerUsed) || isQuiet(call.callee, call.isAnswerUsed);
}

/** The modules that are mocked while a test file runs, each with whether it is mocked whole. */
export function mockedModulesFor(mutated: MutatedProject): (testFile: string) => Map<string, boolean> {
  const sitesNear = sitesNearFor(mutated);
  return memoize((testFile: string) => {
    const mocks = sitesNear(testFile).filter(({ kind }) => kind === 'module');
    const isWhole = ({ node }: DoubleSite): boolean => !readModuleMock(node)?.mayKeepRealExports;
    return new Map(mocks.map((site) => [moduleIdentity(mutated, site.specifier ?? '', site.file), isWhole(site)]));
  });
}

export function parseProjectFile({ project, texts }: MutatedProject, file: string): File | undefined {
  if (!project.files.includes(file)) return undefined;
  try {
    return parseCode(file, texts.get(file) ?? readText(path.join(project.root, file)));
  } catch {
    // A mocked module may be an image, or in a language that only the project's own compiler reads.
    return undefined;
  }
}

function sitesNearFor(mutated: MutatedProject): (testFile: string) => DoubleSite[] {
  const byFile = groupBy(mutated.doubleSites.values(), ({ file }) => file);
  return memoize((testFile: string) => [...testCodeOf(mutated, testFile)].flatMap((file) => byFile.get(file) ?? []));
}

/** The test file, the setup files, and the helpers that they import. */
function testCodeOf({ graph, suite, project }: MutatedProject, testFile: string): Set<string> {
  const otherTests = new Set(suite.testFiles.map(({ path }) => path).filter((path) => path !== testFile));
  const entries = [testFile, ...suite.setupFiles.filter((file) => project.files.includes(file))];
  return new Set([...graph.reach(entries)].filter((file) => !otherTests.has(file)));
}

/** The project file that a specifier means, or else the package or builtin. */
export function moduleIdentity({ graph }: MutatedProject, specifier: string, importer: string): string {
  return (
    graph.resolve(specifier, importer)?.find((file) => !file.includes('__mocks__/')) ?? specifier.replace(/^node:/, '')
  );
}

/** The double's name in the test, or the callee in production code where the test gives it none or a bare key. */
function nameOf(site: DoubleSite, call: CallSite, isOwnMember: boolean): string {
  if (site.kind === 'module' || site.name === '') return call.callee;
  if (site.kind !== 'library') return site.name === call.name && !site.isExpression ? call.callee : site.name;
  const words = call.callee.split('.');
  if (isMadeFunction(site)) return site.name;
  const members = isOwnMember ? [call.name] : words.slice(Math.max(0, namesakeIn(words, site)) + 1);
  return [site.name, ...members].join('.');
}

/** `mockFn()` makes one function, where the other makers make an object of them. */
function isMadeFunction({ node }: DoubleSite): boolean {
  return node.type === 'CallExpression' && /Fn$/.test(lastName(node.callee) ?? '');
}
