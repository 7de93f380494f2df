import { maskPrivate, privateTextIn } from '../domain/calls/privacy.js';
import { kindOfValue } from '../domain/calls/value-kind.js';
import { uniqueBy } from '../domain/collections.js';
import type { DoubleCall } from '../domain/calls/call.js';
import type { Finding } from '../domain/finding.js';
import type { Observations, DoubleUse } from './observations.js';
import type { GivenAnswer } from './given-answer.js';
import { liesIn, lyingFinding, worstLies } from './lying.js';
import { dialectOf } from './project-dialect.js';

/** Compares each recorded answer with the type at the call in production code, which no cast in a test can change. */
export async function findRecordedLies({ project, sourceTypes }: Observations, uses: DoubleUse[]): Promise<Finding[]> {
  const isPrivate = privateTextIn([project.root], process.env);
  const answering = uses
    .map((use) => ({
      ...use,
      given: uniqueBy(
        use.calls.flatMap((call) => givenIn(call, isPrivate)),
        (answer) => JSON.stringify(answer),
      ),
    }))
    .filter(({ given }) => given.length > 0);
  if (answering.length === 0) return [];

  const [program, { allowedAnswersAt, callAt }, { usesOfAnswer }] = await Promise.all([
    sourceTypes(),
    import('../types/call-site.js'),
    import('../types/value-uses.js'),
  ]);
  const findings = answering.flatMap(({ traced, given }) => {
    const [call, allowed] = [callAt(program, traced.call), allowedAnswersAt(program, traced.call)];
    if (!call || !allowed) return [];
    const { write } = dialectOf(project, traced.site.file, traced.site);
    const lies = given.flatMap((answer) => liesIn(answer, allowed, write));
    return lies.map((lie) => ({
      ...lyingFinding(traced.double, lie, lie.harmTo(usesOfAnswer(program, call, lie.field))),
      calledIn: traced.call.file,
    }));
  });
  return worstLies(findings);
}

function givenIn({ answer, passesThrough }: DoubleCall, isPrivate: (text: string) => boolean): GivenAnswer[] {
  if (!answer) return [];
  const { promised, threw, value } = answer;
  if (threw || value === undefined) return promised ? [{ promised }] : [];
  const kind = kindOfValue(value);
  // What a spy lets through is the real thing's own answer.
  const own = passesThrough ? undefined : maskPrivate(value, isPrivate);
  return promised || kind ? [{ promised, kind, isFalsy: !value, value: own }] : [];
}
