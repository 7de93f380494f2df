// Finds the cases for a scaffold. It runs inside a generated test, where the project's own runner has compiled and
// mocked everything, and switches mutants in place: trying a case on a mutant costs one call, not a test run.
import { privateTextIn } from '../../domain/calls/privacy.js';
import { sortBy } from '../../domain/collections.js';
import type { Probe } from '../../runtime/probe.js';
import { execute } from './execute.js';
import type { Exploration, ExplorePlan } from './plan.js';
import { searchTarget, type Candidate, type Search } from './search.js';
import { selectCases } from './select.js';
import type { Handed } from './fixtures.js';
import { FrozenClock } from './clock.js';
import { replaceMember } from './members.js';

const UNHANDLED = ['unhandledRejection', 'uncaughtException'];

export default async function explore(
  probe: Probe,
  root: string,
  plan: ExplorePlan,
  handed: Handed,
): Promise<Exploration[]> {
  const usesTimers = plan.subjects.some(({ targets }) => targets.some((target) => target.usesTimers));
  const bindings = { ...handed, clock: new FrozenClock(handed.realm, usesTimers) };
  const undoers = Object.values(handed.members).map((member) => replaceMember(...member, Reflect.get(...member)));
  let unhandled = 0;
  const count = (): void => void unhandled++;
  const runnerListeners = UNHANDLED.map((event) => [event, process.rawListeners(event)] as const);
  for (const event of UNHANDLED) process.removeAllListeners(event).on(event, count);

  const isPrivate = privateTextIn([root], process.env, bindings.realm.process.env);
  const undetected = new Set(plan.goals);
  const explorations: Exploration[] = [];
  for (const [subject, { targets }] of plan.subjects.entries()) {
    const search: Search = { plan, bindings, probe, unhandled: () => unhandled, subject, root, isPrivate, undetected };
    const candidates: Candidate[] = [];
    const obstacles: Exploration['obstacles'] = {};
    // A method that changes state gets the first chance at its own mutants, before one that only reads it.
    for (const [target, { obstacle }] of sortBy(targets.entries(), ([, { changesState }]) => !changesState)) {
      const found = obstacle ? { candidates: [], whyUnusable: obstacle } : await searchTarget(search, target);
      candidates.push(...found.candidates);
      if (found.candidates.length === 0) obstacles[target] = found.whyUnusable ?? 'it does not do the same twice';
    }
    const needsInstance = targets.findIndex(({ kind, obstacle }) => kind !== 'function' && !obstacle);
    const slots = needsInstance < 0 ? [] : (await execute(search, subject, needsInstance, {})).seen.slots;
    explorations.push({ slots, cases: await selectCases(search, candidates, plan.coverAll), obstacles });
  }

  bindings.clock.thaw();
  for (const undo of undoers) undo();
  for (const [event, listeners] of runnerListeners) {
    process.off(event, count);
    for (const listener of listeners) process.on(event, listener as () => void);
  }
  return explorations;
}
