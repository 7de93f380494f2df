import fs from 'node:fs';
import path from 'node:path';
import { measure } from './measure.js';
import { REPO } from './tools.js';

const DETECTED = ['Killed', 'Timeout'];
const UNDETECTED = ['Survived', 'NoCoverage'];

export async function runTdd(root, concurrency, ...flags) {
  const args = [path.join(REPO, 'bin/run.js'), 'audit', '--mutants', '--json', '--concurrency', concurrency, ...flags];
  // Exit 1 is the gate, which the generated tests are meant to fail.
  const run = await measure(args, { ...placeFor(root), exitCodes: [0, 1] });
  const report = JSON.parse(run.stdout);
  if (report.tdd.engine !== 'warm') throw new Error(`tdd fell back to Stryker: ${report.tdd.notices.join(' ')}`);
  return { ...run, verdicts: verdictsOf(report), findings: report.findings.length };
}

export async function runStryker(root, concurrency) {
  const bin = path.join(root, 'node_modules/@stryker-mutator/core/bin/stryker.js');
  const run = await measure([bin, 'run', '--concurrency', concurrency], placeFor(root));
  const report = JSON.parse(fs.readFileSync(path.join(root, 'reports/mutation/mutation.json'), 'utf8'));
  return { ...run, verdicts: verdictsOf(report) };
}

/** The mutants that one run detects and the other does not, or that only Stryker has. Seam mutants are ours alone. */
export function differences(ours, theirs) {
  return [...theirs.keys()]
    .filter((mutant) => ours.get(mutant) !== theirs.get(mutant))
    .map((mutant) => `${mutant}: ${ours.get(mutant) ?? 'missing'} against ${theirs.get(mutant)}`);
}

/** Each project has a temporary folder of its own, so that no run finds what another has compiled. */
function placeFor(root) {
  fs.mkdirSync(`${root}-tmp`, { recursive: true });
  return { cwd: root, env: { TMPDIR: `${root}-tmp` } };
}

function verdictsOf({ files }) {
  return new Map(
    Object.entries(files).flatMap(([file, { mutants }]) =>
      mutants.map(({ location: { start, end }, replacement, status }) => [
        `${file}:${start.line}:${start.column}-${end.line}:${end.column} ${replacement}`,
        DETECTED.includes(status) ? 'detected' : UNDETECTED.includes(status) ? 'undetected' : status,
      ]),
    ),
  );
}
