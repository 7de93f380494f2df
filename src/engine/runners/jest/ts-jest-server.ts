// ts-jest loads the compiler and may read the whole program before it compiles one file. That takes seconds and
// hundreds of megabytes, so the host does it once for all workers.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { memoize } from '../../../domain/collections.js';
import { messageOf } from '../../../domain/errors.js';
import type { ProjectConfig, Transformer, WorkerSetup } from './internals.js';

export interface Question {
  project: number;
  /** The index in the project's `transform`. */
  rule: number;
  method: keyof Transformer;
  text: string;
  file: string;
  /** Such as `supportsStaticESM`. */
  flags: object;
}

export type Answer = { value: unknown } | { error: string };

interface TsJest {
  default?: TsJest;
  createTransformer(options: unknown): Transformer;
}

type Rule = ProjectConfig['transform'][number];

const require = createRequire(import.meta.url);

/** Gives the listener for the workers' messages. */
export function serveTsJest({ projects }: WorkerSetup): (files: { questionFile: string; answerFile: string }) => void {
  const transformerFor = memoize(([, module, options]: Rule): Transformer => {
    const exported = require(module) as TsJest;
    return (exported.default ?? exported).createTransformer(options);
  });
  const configStringOf = memoize((config: ProjectConfig) => JSON.stringify(config));

  const answer = ({ project, rule: index, method, text, file, flags }: Question): Answer => {
    const { config } = projects[project] as WorkerSetup['projects'][number];
    const rule = config.transform[index] as Rule;
    const options = { config, configString: configStringOf(config), cacheFS: new Map(), transformerConfig: rule[2] };
    try {
      return { value: transformerFor(rule)[method](text, file, { ...flags, ...options }) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };

  return ({ questionFile, answerFile }) => {
    if (fs.existsSync(answerFile)) return;
    const question = JSON.parse(fs.readFileSync(questionFile, 'utf8')) as Question;
    fs.writeFileSync(questionFile, JSON.stringify(answer(question)));
    fs.renameSync(questionFile, answerFile);
  };
}
