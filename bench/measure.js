import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';

const SAMPLE_EVERY_MS = 200;

/** Runs a Node script, and gives its time, its memory over time, and when each line of its stderr came. */
export async function measure(args, { cwd, env, exitCodes = [0] }) {
  const started = performance.now();
  const now = () => (performance.now() - started) / 1000;
  const child = execa(process.execPath, args, { cwd, env, reject: false, maxBuffer: 2 ** 29 });
  const lines = [];
  child.stderr.on('data', (chunk) => {
    for (const text of String(chunk).split('\n')) lines.push({ at: now(), text });
  });
  let seconds;
  const ended = child.finally(() => (seconds = now()));
  const samples = [];
  while (seconds === undefined) {
    samples.push({ at: now(), mib: await memoryOfTree(child.pid) });
    await Promise.race([ended, sleep(SAMPLE_EVERY_MS)]);
  }
  const { exitCode, stdout, stderr } = await ended;
  if (!exitCodes.includes(exitCode))
    throw new Error(`${args.join(' ')} exited with ${exitCode}:\n${stdout}\n${stderr}`);
  return { seconds, samples, lines, stdout };
}

export function peakOf(samples) {
  return samples.reduce((peak, { mib }) => Math.max(peak, mib), 0);
}

/** Resident MiB, summed by parentage rather than by process group, because tdd's host leads a group of its own. */
async function memoryOfTree(root) {
  const { stdout } = await execa('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const rows = stdout.split('\n').map((row) => row.trim().split(/\s+/).map(Number));
  const tree = new Set([root]);
  for (const member of tree) {
    for (const [pid, parent] of rows) if (parent === member) tree.add(pid);
  }
  return rows.reduce((sum, [pid, , kib]) => sum + (tree.has(pid) ? kib : 0), 0) / 1024;
}
