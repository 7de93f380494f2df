// Mutants and coverage in the processes and threads that tests start. They talk to the worker through files.
import fs from 'node:fs';
import path from 'node:path';

export const WORKER_VARIABLE = 'TDD_WORKER_PID';

const { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } = fs;

const filesFor = (toolFolder: string, worker: string | number): { mutant: string; log: string; calls: string } => ({
  mutant: path.join(toolFolder, `${worker}.mutant`),
  log: path.join(toolFolder, `${worker}.log`),
  calls: path.join(toolFolder, `${worker}.calls`),
});

/** In the worker, before a test starts a process: writes down which mutant is on. */
export function passMutantToChildren(toolFolder: string, mutant: string | undefined): void {
  writeFileSync(filesFor(toolFolder, process.pid).mutant, mutant ?? '');
}

/** In the worker, after a run: the mutants that its children reached. */
export function takeMutantsReachedByChildren(toolFolder: string): number[] {
  return takeLines(filesFor(toolFolder, process.pid).log).map(Number);
}

/** In the worker, after a run without a mutant: the calls that its children reached. */
export function takeCallsReachedByChildren(toolFolder: string): string[] {
  return takeLines(filesFor(toolFolder, process.pid).calls);
}

/** In the child: a probe that switches the mutant and logs what is reached, but records no doubles. */
export function createChildProbe(toolFolder: string): object {
  // A test may start its child with an environment of its own, and a thread shares the worker's pid.
  const files = [process.env[WORKER_VARIABLE] ?? '', process.pid, process.ppid]
    .map((worker) => filesFor(toolFolder, worker))
    .find(({ mutant }) => existsSync(mutant));
  const active = files ? readFileSync(files.mutant, 'utf8') : '';
  const logged = new Set<number | string>();
  const log = (id: number): void => {
    if (files && !logged.has(id)) appendFileSync(files.log, `${id}\n`);
    logged.add(id);
  };
  const logCall = (from: string): void => {
    if (files && active === '' && !logged.has(from)) appendFileSync(files.calls, `${from}\n`);
    logged.add(from);
  };
  return {
    isActive: (id: number): boolean => String(id) === active && (log(id), true),
    cover: (firstId: number, ids: ArrayLike<string>): void => {
      if (active === '') for (const id of Array.from(ids)) log(firstId + Number(id));
    },
    changesPackage: (_: string, value?: unknown) => value,
    callee: (from: string, callee: unknown) => (logCall(from), callee),
    member: (from: string, receiver: unknown) => (logCall(from), receiver),
    bound: (from: string, receiver: unknown, callee?: () => unknown) => (logCall(from), callee?.bind(receiver)),
  };
}

function takeLines(file: string): string[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  rmSync(file, { force: true });
  return lines;
}
