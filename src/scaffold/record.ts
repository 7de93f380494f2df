import { quote } from '../domain/calls/render.js';
import { examplesFor } from './model/examples.js';
import type { FileModel } from './model/file-model.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { Exploration, ExplorePlan } from './explore/plan.js';
import type { IoEvent, RunResult, TestFile } from '../runtime/protocol.js';
import { splitMember } from './fakes/fake-writer.js';
import type { Destination } from './render/destination.js';
import { renderModule } from './render/module.js';
import { reasonIn, withoutProbes } from './reasons.js';
import { withTimeLimit } from './render/time-limit.js';
import { renderWiring } from './render/set-up.js';

const EXPLORER = new URL('explore/explore.js', import.meta.url).href;
const LIMIT_MS = 120_000;

export interface Goals {
  /** The ids of the mutants to kill. */
  mutants: string[];
  coverAll: boolean;
}

/** Runs the subjects under the guard, and finds the cases that are worth a test. */
export async function record(
  mutated: MutatedProject,
  model: FileModel,
  destination: Destination,
  goals: Goals,
  setUpIo?: IoEvent,
): Promise<Exploration[]> {
  if (setUpIo) return nothingExplored(model, `the runner's set-up does I/O (${setUpIo.kind})`);
  const file = mutated.testFiles[0] as TestFile;
  const examples = examplesFor(mutated.project, file.path);
  let result: RunResult | undefined;
  for (const coverageOnly of [false, true]) {
    await mutated.rewrite(
      file.path,
      renderExplorer(model, destination, { ...planOf(model, goals, coverageOnly), examples }),
    );
    result = await mutated.lanes[0].run({ file }, LIMIT_MS);
    if (result.outcome !== 'crashed' && result.outcome !== 'timeout') break;
  }
  const [explorations] = (result?.notes ?? []) as Exploration[][];
  const ioOnImport = result?.io.find((event) => event.test < 0);
  if (ioOnImport) return nothingExplored(model, `importing it does I/O (${ioOnImport.kind})`);
  if (explorations) return explorations.map(withPlainObstacles);
  const error = reasonIn(
    (result?.errors[0] ?? result?.tests[0]?.error ?? '')
      .replaceAll(`${mutated.snapshot.root}/`, '')
      .replaceAll(`${mutated.project.root}/`, ''),
  );
  if (result?.outcome === 'timeout') return nothingExplored(model, 'running it takes too long');
  const isLoaded = result?.outcome === 'crashed' || result?.tests[0]?.state === 'failed';
  return nothingExplored(model, `it cannot be ${isLoaded ? 'run' : 'loaded'}: ${error}`);
}

export function nothingExplored({ subjects }: FileModel, obstacle: string): Exploration[] {
  return subjects.map(({ targets }) => ({
    slots: [],
    cases: [],
    obstacles: Object.fromEntries(targets.map((_, index) => [index, obstacle])),
  }));
}

function withPlainObstacles(exploration: Exploration): Exploration {
  const obstacles = Object.entries(exploration.obstacles).map(([target, why]) => [target, withoutProbes(why)] as const);
  return { ...exploration, obstacles: Object.fromEntries(obstacles) };
}

function planOf(model: FileModel, { mutants, coverAll }: Goals, coverageOnly: boolean): ExplorePlan {
  return {
    subjects: model.subjects.map(({ slots, targets, readers }) => ({ slots, targets, readers })),
    mocked: model.functions,
    environment: model.environment,
    taken: [...model.names.taken],
    goals: mutants.map(Number),
    coverAll,
    coverageOnly,
  };
}

/** The classes and functions that the plan calls, at any depth: `Money` for the maker `Money.of`. */
function importsNamedIn(part: unknown): string[] {
  if (typeof part !== 'object' || part === null) return [];
  if ('kind' in part && part.kind === 'named' && 'code' in part && !('copy' in part)) return [String(part.code)];
  return Object.entries(part).flatMap(([key, value]) =>
    (key === 'maker' || key === 'callee') && typeof value === 'string' ? value.split('.', 1) : importsNamedIn(value),
  );
}

/** A test file with one test, which hands the explorer the subjects as the project's own runner has loaded them. */
function renderExplorer(model: FileModel, destination: Destination, plan: ExplorePlan): string {
  const { write } = destination.style;
  const json = JSON.stringify(plan);
  const named = [...new Set([...importsNamedIn(plan), ...Object.keys(model.functions)])].map(
    (code) => `${quote(code)}: () => ${code}`,
  );
  const create = model.subjects.map(({ wiring, slots, variable }) => {
    const head = `${wiring?.how === 'async-factory' ? 'async ' : ''}(${slots.map(({ name }) => name).join(', ')})`;
    return wiring
      ? `${head} => {\n${renderWiring(wiring, variable, destination.fakes).join('\n')}\nreturn ${variable};\n}`
      : 'undefined';
  });
  const members = model.inPlace.map((path) => {
    const [holder, key] = splitMember(path);
    return `${quote(path)}: [${holder}, ${quote(key)}]`;
  });
  const steering = [write.clear('handle'), write.answer('handle', { how: 'runs', value: 'implementation' })];
  const body = `${model.handles.join('\n')}
  it('explores', () => {
    const handed = {
      realm: globalThis,
      named: { ${named.join(', ')} },
      create: [${create.join(', ')}],
      members: { ${members.join(', ')} },
      steer: (handle, implementation) => { ${steering.join('; ')}; },
    };
    return globalThis.__tdd__.runInside(${quote(EXPLORER)}, JSON.parse(${JSON.stringify(json)}), handed);
  }${withTimeLimit(LIMIT_MS)};`;
  // A runner that checks types would refuse this untyped code.
  return renderModule(model, destination, body, { note: '// @ts-nocheck' });
}
