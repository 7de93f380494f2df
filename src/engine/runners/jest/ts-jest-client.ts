// A worker's stand-in for ts-jest, which leaves the compiling to the host.
import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../../../domain/collections.js';
import type { ProjectConfig, Transformer, TransformOptions } from './internals.js';
import type { Answer, Question } from './ts-jest-server.js';

const TS_JEST = /[\\/]ts-jest[\\/]/;
const POLL_MS = 0.5;

// Tests may replace any of these.
const { existsSync, readFileSync, writeFileSync } = fs;
const tellHost = process.send?.bind(process);
const hostPid = process.ppid;
const neverSet = new Int32Array(new SharedArrayBuffer(4));

type Rule = Pick<Question, 'project' | 'rule'> & { toolFolder: string };

export function compiledByHost(config: ProjectConfig, toolFolder: string, project: number): ProjectConfig['transform'] {
  const shim = path.join(toolFolder, `tdd-transformer-${process.pid}.cjs`);
  writeFileSync(shim, 'module.exports = { createTransformer: (options) => globalThis.__tddTransformer(options) };');
  Object.assign(globalThis, { __tddTransformer: createTransformer });
  return config.transform.map(([pattern, transformer, options], rule) =>
    TS_JEST.test(transformer)
      ? [pattern, shim, { toolFolder, project, rule } satisfies Rule]
      : [pattern, transformer, options],
  );
}

function createTransformer({ toolFolder, project, rule }: Rule): Transformer {
  const asking =
    (method: keyof Transformer) =>
    (text: string, file: string, options: TransformOptions): unknown => {
      const flags = Object.fromEntries(Object.entries(options).filter(([, value]) => typeof value === 'boolean'));
      return ask(toolFolder, { project, rule, method, text, file, flags });
    };
  return { getCacheKey: asking('getCacheKey'), process: asking('process') };
}

/** Jest compiles in the middle of a `require`, so this blocks. Question and answer are files, which need no event loop. */
function ask(toolFolder: string, question: Question): unknown {
  const asked = JSON.stringify(question);
  const answerFile = path.join(toolFolder, `ts-jest-${digest(asked)}`);
  if (!existsSync(answerFile)) {
    const questionFile = `${answerFile}.${process.pid}`;
    writeFileSync(questionFile, asked);
    tellHost?.({ questionFile, answerFile });
  }
  while (!existsSync(answerFile)) {
    if (process.ppid !== hostPid) throw new Error(`The process that runs ts-jest died on ${question.file}.`);
    Atomics.wait(neverSet, 0, 0, POLL_MS);
  }
  const answer = JSON.parse(readFileSync(answerFile, 'utf8')) as Answer;
  if ('error' in answer) throw new Error(answer.error);
  return answer.value;
}
