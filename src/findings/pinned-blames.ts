import type { Pattern } from '../domain/calls/pattern.js';
import { renderValue } from '../domain/calls/render.js';
import type { Blame } from '../domain/finding.js';
import type { Mutant } from '../domain/mutant.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { AnswerBranch } from '../types/answer-branches.js';
import { isIdle, onlyDropsEmptyValue } from './idle-branches.js';
import { withValueAt } from './missing-answers.js';
import type { DoubleUse, Observations } from './observations.js';
import { mockInReach, nameOfExport, stubFor, takesAnswer, type Stub } from './pinned-stub.js';
import { adviceInCode, adviceInWords, describeLack } from './pinned-wording.js';
import { dialectOf } from './project-dialect.js';

export interface PinnedBlame extends Blame {
  kind: 'pinned';
  use: DoubleUse;
  experiment: OtherAnswer;
  /** The whole answer that the tests never give. Missing for a failure. */
  answer?: Pattern;
  /** That answer as code, if it can be written. */
  stub?: Stub;
}

/** An answer that a double never gives at one call, and the branches that it would take another way. */
export interface Lack {
  use: DoubleUse;
  branches: AnswerBranch[];
  experiment: OtherAnswer;
  usual: Pattern | undefined;
}

/** Blames the double for each of `mutants`, and advises the answer that it lacks. */
export async function blameAll(
  observations: Observations,
  { use, experiment, usual }: Lack,
  mutants: Mutant[],
  confidence: Blame['confidence'],
  endingFor: (mutant: Mutant) => string,
): Promise<PinnedBlame[]> {
  if (mutants.length === 0) return [];
  const { traced, file, calls } = use;
  const { path, value } = experiment;
  const isKnown = value !== undefined && (usual !== undefined || path.length === 0);
  const answer = isKnown ? withValueAt(usual, path, value) : undefined;

  const isTyped = /\.[cm]?tsx?$/.test(file.file.path);
  const named = await mockInReach(observations, use);
  const stub = stubFor(experiment, answer, (...given) => !isTyped || (named?.accepts(...given) ?? true));
  const { write } = dialectOf(observations.project, file.file.path, traced.site);
  const earlier = callsBefore(observations, use);
  const isOnce = calls.filter(({ test }) => test === calls[0].test).length === 1;
  // An answer that is set for the double would go to its earlier calls, and the code might never get this far.
  const inCode =
    named &&
    stub &&
    earlier === 0 &&
    takesAnswer(traced.site, named.expression, observations.syntaxOf(traced.site.file))
      ? adviceInCode({ ...named, isTypedAsMock: named.isTypedAsMock || !isTyped }, stub, isOnce, write)
      : undefined;
  const advice =
    inCode ??
    adviceInWords(
      named?.expression ?? nameOfExport(observations, use) ?? traced.double.name.replace(/^this\./, ''),
      experiment,
      earlier,
    );

  const name = file.testName(calls[0].test);
  const after = answer === undefined ? 'fails' : `answers ${renderValue(answer, 400)}`;
  const isQuiet = (mutant: Mutant): boolean => {
    const ast = observations.syntaxOf(mutant.file);
    const passesEmptyText = value === '' && mutant.replacement === 'true';
    return (
      isIdle(ast, mutant, observations.isQuiet) ||
      (passesEmptyText && onlyDropsEmptyValue(ast, mutant, observations.isQuiet))
    );
  };
  return mutants.map((mutant) => ({
    ...{ kind: 'pinned', confidence, double: traced.double, use, experiment, answer, stub },
    quiet: isQuiet(mutant),
    evidence: {
      mutantId: mutant.id,
      message: `${describeLack(traced, experiment)}${endingFor(mutant)}`,
      advice,
      test: name === undefined ? undefined : { file: file.file.path, name },
      calls:
        usual === undefined || experiment.response
          ? undefined
          : { before: `answers ${renderValue(usual, 400)}`, after },
    },
  }));
}

/** How many calls from elsewhere the double answers first, in the first test that makes this one. */
function callsBefore({ uses }: Observations, { traced, file, calls: [first] }: DoubleUse): number {
  const ofDouble = new Set(
    uses.filter((use) => use.file === file && use.traced.double.id === traced.double.id).flatMap(({ calls }) => calls),
  );
  return file.first.calls.filter((call) => call.test === first.test && ofDouble.has(call)).indexOf(first);
}
