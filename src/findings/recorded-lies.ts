import { typeOf } from '../domain/calls/pattern.js';
import type { ValueKind } from '../types/allowed-answers.js';
import type { Answer } from '../domain/calls/call.js';
import type { Finding } from '../domain/finding.js';
import type { Observations, DoubleUse } from './observations.js';
import type { GivenAnswer } from './given-answer.js';
import { liesIn, lyingFinding, worstLies } from './lying.js';
import { dialectOf } from './project-dialect.js';

const KINDS: Record<string, ValueKind | undefined> = {
  ...{ string: 'string', number: 'number', boolean: 'boolean', bigint: 'bigint', null: 'null', array: 'array' },
  ...{ object: 'object', map: 'object', set: 'object', date: 'object', regexp: 'object' },
};

/** Compares each recorded answer with the type at the call in production code, which no cast in a test can change. */
export async function findRecordedLies({ project, types }: Observations, uses: DoubleUse[]): Promise<Finding[]> {
  const answering = uses
    .map((use) => ({
      ...use,
      given: use.calls.flatMap(({ answer }) => (answer ? givenIn(answer) : [])),
    }))
    .filter(({ given }) => given.length > 0);
  if (answering.length === 0) return [];

  const [{ program }, { allowedAnswersAt, callAt }, { usesOfAnswer }] = await Promise.all([
    types(),
    import('../types/call-site.js'),
    import('../types/value-uses.js'),
  ]);
  const findings = answering.flatMap(({ traced, given }) => {
    const [call, allowed] = [callAt(program, traced.call), allowedAnswersAt(program, traced.call)];
    if (!call || !allowed) return [];
    const lies = given.flatMap((answer) => liesIn(answer, allowed, dialectOf(project).write));
    const answerUses = lies.length > 0 ? usesOfAnswer(program, call) : [];
    return lies.map((lie) => lyingFinding(traced.double, lie, lie.harmTo(answerUses)));
  });
  return worstLies(findings);
}

function givenIn({ promised, threw, value }: Answer): GivenAnswer[] {
  const kind = threw || value === undefined ? undefined : KINDS[typeOf(value) ?? ''];
  return promised || kind ? [{ promised, kind, isFalsy: !value }] : [];
}
