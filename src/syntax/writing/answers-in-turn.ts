import type { MockWriter } from '../dialects/dialect.js';

type Answer = Parameters<MockWriter['answer']>[1];

/** The statements that give a mock these answers: one chain, where the library has chains. */
export function answersInTurn(write: MockWriter, mock: string, answers: Answer[]): string[] {
  if (write.answersStandAlone) return answers.map((answer) => `${write.answer(mock, answer)};`);
  return [`${answers.reduce((chain, answer) => write.answer(chain, answer), mock)};`];
}
