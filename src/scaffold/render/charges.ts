import type { Case } from '../explore/plan.js';
import { chargeOf, nounOfType } from '../model/words.js';

/** What the fake `holder` looks after, by its name or else its type: `PostStore` and `Repository<Post>` give `post`. */
export function chargeIn({ slots, steps }: Case, holder: string): string | undefined {
  const fake = [...slots, ...steps.flatMap(({ args }) => args)].find(
    (value) => value.kind === 'object' && value.name === holder,
  );
  const [, type = '', item] = /^(\w+)(?:<(\w+))?/.exec((fake?.kind === 'object' && fake.type) || '') ?? [];
  const byType =
    /(Repository|Model|Collection|Store)$/.test(type) && item && item.length > 1 ? nounOfType(item) : undefined;
  const charge =
    chargeOf(holder) ?? byType ?? (/Service$/.test(type) ? undefined : chargeOf(type.replace(/^I(?=[A-Z][a-z])/, '')));
  return charge?.replace(/ (entity|document)$/, '');
}
