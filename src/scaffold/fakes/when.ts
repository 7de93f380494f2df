// Answers for certain arguments. An answer for any arguments is left to the mock function itself.
import type { Answer, FakePackage } from './fake-writer.js';

const THEN: Record<Answer['how'], string> = {
  returns: 'thenReturn',
  resolves: 'thenResolve',
  throws: 'thenThrow',
  rejects: 'thenReject',
  runs: 'thenDo',
};

export const vitestWhen: FakePackage = {
  names: ['vitest-when'],
  extend: (base, name) => ({
    ...base,
    imports: { ...base.imports, when: name },
    answersByArguments: true,
    answer(arrangement) {
      const { path, args, answers } = arrangement;
      if (!args) return base.answer(arrangement);
      const options = answers.length > 1 ? ', { times: 1 }' : '';
      // The latest stub that has calls left is the one that answers.
      return answers
        .toReversed()
        .map(
          ({ how, value }) =>
            `when(${path}${options}).calledWith(${args.join(', ')}).${THEN[how]}(${value || 'undefined'});`,
        );
    },
  }),
};

export const jestWhen: FakePackage = {
  names: ['jest-when'],
  extend: (base, name) => ({
    ...base,
    imports: { ...base.imports, when: name },
    answersByArguments: true,
    answer(arrangement) {
      const { path, args } = arrangement;
      return base.answer(args ? { ...arrangement, mock: `when(${path}).calledWith(${args.join(', ')})` } : arrangement);
    },
  }),
};
