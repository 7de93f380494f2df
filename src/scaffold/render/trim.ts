import type { Case } from '../explore/plan.js';
import { valuesIn } from './arrange.js';
import { withParts } from './values.js';

const FEW_MEMBERS = 4;

/** A large fake that only one test has keeps just the functions which that test uses. The subject's own collaborators keep all of theirs. */
export function trimFakes(seen: Case): void {
  const used = JSON.stringify([seen.calls.map(({ path, args }) => [path, args]), seen.outcome, seen.state]);
  const own = [
    ...seen.steps.flatMap(({ args }) => args),
    ...seen.calls.filter(({ isSetUp }) => !isSetUp).flatMap(({ reply }) => valuesIn(reply)),
  ];
  for (const value of own.flatMap(withParts)) {
    if (value.kind !== 'object') continue;
    const functions = Object.entries(value.fields).filter(([, field]) => field.kind === 'function' && field.isMember);
    for (const [key, field] of functions.length > FEW_MEMBERS ? functions : []) {
      if (field.kind === 'function' && !used.includes(`${field.path}"`)) delete value.fields[key];
    }
  }
}
