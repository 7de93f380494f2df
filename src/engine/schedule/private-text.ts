import { redact } from '../../domain/calls/privacy.js';
import type { Outcome } from './batch.js';

const REASON_LIMIT = 300;

/** The outcome as it may be cached and reported. `root` is the snapshot's. */
export function withoutPrivateText(outcome: Outcome, root: string, isPrivate: (text: string) => boolean): Outcome {
  if (outcome.status === 'Survived')
    return { ...outcome, differences: outcome.differences.map((difference) => redact(difference, isPrivate)) };
  const [line = ''] = outcome.reason.replaceAll(`${root}/`, '').trim().split('\n');
  const reason = isPrivate(line)
    ? 'The message holds a path or a secret of this machine.'
    : line.slice(0, REASON_LIMIT);
  return { ...outcome, reason };
}
