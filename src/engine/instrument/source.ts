import { createRequire } from 'node:module';
import type * as Generator from '@babel/generator';
import type { File, Node } from '@babel/types';
import { Instrumenter } from '@stryker-mutator/instrumenter';
import { isQuietName } from '../../domain/quiet-names.js';
import { reasonsToIgnore } from './added-mutants.js';
import { findCasts, mutateCast } from './casts.js';
import { traceComparisons, TRACING_PRELUDE } from './comparisons.js';
import { prepareSeamSwitches, type Seam } from './seam-switches.js';
import { findCallSites, probeCalls, type CallSite } from './call-sites.js';
import { findLiteralForms, IN_SOURCE_TEST } from './literal-forms.js';
import { findPackageChanges, type PackageChange } from './package-changes.js';
import { preludeFor } from './prelude.js';
import { renumberSwitches } from './renumber-switches.js';
import { replaceScripts } from '../../syntax/component-scripts.js';
import { joinScripts, parseScripts, type ParsedScript } from '../../syntax/parse-code.js';
import { walk } from '../../syntax/tree.js';
import { offsetsIn, type Mutant, type Ranges } from '../../domain/mutant.js';

const { generate } = createRequire(import.meta.url)('@babel/generator') as typeof Generator;

const REACT_HOOK = /(^|\.)use[A-Z]\w*$/;

export interface InstrumentOptions {
  /** `false` leaves the file without mutants, and only watches its calls. */
  mutate: Ranges | false;
  excludedMutators: string[];
  firstMutantId: number;
  childProbe: string;
  isPackage: (specifier: string) => boolean;
  /** Place the mutants, and leave the calls as they are. */
  isUnprobed?: boolean;
  /** Mutate the values under `as T` too. */
  mutatesCasts?: boolean;
  /** Tell the probe what each check compares. */
  tracesComparisons?: boolean;
  /** Seam mutants to put behind switches. They are not among the `mutants` that come back. */
  seams?: Seam[];
}

export interface Instrumented {
  code: string;
  mutants: Mutant[];
  callSites: CallSite[];
  packageChanges: PackageChange[];
  /** Where the next file's ids begin. Those of the mutants that Stryker makes in test code are left unused. */
  nextMutantId: number;
  hasInSourceTests: boolean;
}

/** Has Stryker place the file's mutants behind switches, then routes its calls past the probe. */
export async function instrumentSource(file: string, text: string, options: InstrumentOptions): Promise<Instrumented> {
  const scripts = parseScripts(file, text);
  const ast = joinScripts(scripts);
  const forms = findLiteralForms(ast);
  const callSites = findCallSites(file, ast, options.isPackage, forms);
  const { changes, probe } = findPackageChanges(
    file,
    ast,
    forms,
    (specifier, name) => !REACT_HOOK.test(name) && !isQuietName(name) && options.isPackage(specifier),
  );
  const restoreDirectives = keepDirectives(ast);
  const { mutate, firstMutantId, seams = [] } = options;
  const placeSeams = prepareSeamSwitches(text, ast, seams, firstMutantId);
  const casts = mutate && options.mutatesCasts ? findCasts(ast, forms.frozen) : [];
  const whyIgnored = casts.length > 0 ? reasonsToIgnore(ast, options.excludedMutators) : undefined;
  const place = async (tree: File): Promise<Mutant[]> =>
    mutate ? placeMutants(file, text, tree, mutate, forms.frozen, options) : [];
  const mutants = await placeInEach(scripts, place);
  // Stryker has replaced some statements in the scripts' own trees.
  ast.program.body = scripts.flatMap(({ tree }) => tree.program.body);
  const nextMutantId = firstMutantId + mutants.length;
  for (const cast of casts)
    for (const mutant of await mutateCast(cast, firstMutantId, place))
      mutants.push({ ...mutant, ignored: mutant.ignored ?? whyIgnored?.(mutant) });
  placeSeams();
  restoreDirectives();
  const isTraced = options.tracesComparisons && !options.isUnprobed;
  if (isTraced) traceComparisons(file, ast, forms.frozen.keys());
  if (!options.isUnprobed) {
    probeCalls(file, ast, callSites);
    probe();
  }
  const prelude = preludeFor(firstMutantId, options.childProbe) + (isTraced ? TRACING_PRELUDE : '');
  return {
    code: print(text, scripts, prelude),
    mutants: mutants.filter(({ ignored }) => ignored !== IN_SOURCE_TEST),
    callSites,
    packageChanges: changes,
    nextMutantId,
    hasInSourceTests: [...forms.frozen.values()].includes(IN_SOURCE_TEST),
  };
}

async function placeInEach(scripts: ParsedScript[], place: (tree: File) => Promise<Mutant[]>): Promise<Mutant[]> {
  const mutants: Mutant[] = [];
  for (const { tree } of scripts) {
    const earlier = mutants.length;
    for (const mutant of await place(tree)) mutants.push({ ...mutant, id: String(Number(mutant.id) + earlier) });
    if (earlier > 0) renumberSwitches(tree.program, (index) => index + earlier);
  }
  return mutants;
}

/** The prelude goes into the script of the module, if there is one, whose names the instances see too. */
function print(text: string, scripts: ParsedScript[], prelude: string): string {
  const home = scripts.find(({ isPerInstance }) => !isPerInstance) ?? scripts[0];
  return replaceScripts(
    text,
    scripts,
    // A line comment at the end must not take in the end tag.
    (script) => generate(script.tree, { decoratorsBeforeExport: true }).code + (script === home ? prelude : '\n'),
  );
}

/** Stryker's switch around a function's body drops a `'use server'` or `'use strict'` at its top. */
function keepDirectives(ast: File): () => void {
  const restores: (() => void)[] = [];
  walk(ast.program, (node, [owner]) => {
    if (node.type !== 'BlockStatement' || node.directives.length === 0 || !owner || !('body' in owner)) return;
    const { directives } = node;
    restores.push(() => Object.assign(owner.body as Node, { directives }));
  });
  return () => restores.forEach((restore) => restore());
}

type InstrumenterParts = ConstructorParameters<typeof Instrumenter>;

const SILENT = new Proxy({}, { get: () => () => false }) as InstrumenterParts[0];

async function placeMutants(
  file: string,
  text: string,
  ast: File,
  ranges: Ranges,
  frozen: Map<Node, string>,
  { excludedMutators, firstMutantId }: InstrumentOptions,
): Promise<Mutant[]> {
  // Stryker changes our tree in place, so that the probes can be added with the original positions still on it.
  const parsed = { format: 'ts', originFileName: file, rawContent: text, root: ast };
  const createParser = (() => () => Promise.resolve(parsed)) as unknown as InstrumenterParts[1];
  const instrumenter = new Instrumenter(SILENT, createParser, () => '');
  const mutate =
    ranges === true ||
    ranges.map(({ start, end }) => ({
      start: { line: start.line - 1, column: start.column - 1 },
      end: { line: end.line - 1, column: end.column - 1 },
    }));
  const { mutants } = await instrumenter.instrument([{ name: file, content: text, mutate }], {
    plugins: null,
    excludedMutations: excludedMutators,
    ignorers: [{ shouldIgnore: (path) => frozen.get((path as unknown as { node: Node }).node) }],
    noHeader: true,
  });

  const offsetOf = offsetsIn(text);
  return mutants.map(({ id, mutatorName, replacement, location: place, statusReason }) => {
    const location = {
      start: { line: place.start.line + 1, column: place.start.column + 1 },
      end: { line: place.end.line + 1, column: place.end.column + 1 },
    };
    const [start, end] = [offsetOf(location.start), offsetOf(location.end)];
    const original = text.slice(start, end);
    const placed = { file, mutatorName, location, start, end, original, replacement };
    return { id: String(firstMutantId + Number(id)), ...placed, ignored: statusReason };
  });
}
