import pc from 'picocolors';
import { plural } from '../domain/collections.js';
import { terminalOptions } from './print.js';
import type { TerminalOptions } from './terminal.js';
import { percent, printable, wrap } from './text.js';
import type { Scaffolded } from '../scaffold/scaffold.js';

/** In a dry run stdout holds the test file alone, so that it can be piped. */
export function printScaffold(result: Scaffolded, isDryRun: boolean): void {
  if (isDryRun) process.stdout.write(result.files[result.testPath] ?? '');
  const summary = describeScaffold(result, isDryRun, terminalOptions(result.root, false));
  process[isDryRun ? 'stderr' : 'stdout'].write(`${summary}\n`);
}

/** What was written, which collaborators are real and why, and how good the tests are. */
export function describeScaffold(
  result: Scaffolded,
  isDryRun: boolean,
  { colour, width, pathOf }: TerminalOptions,
): string {
  const { bold, yellow } = pc.createColors(colour);
  const { testPath, files, tests, todos, collaborators, mockedModules, problems, builtSupport } = result;
  const text = (line: string, indent = ''): string[] => wrap(printable(line), width, indent, `${indent}  `);
  const counts = [tests > 0 && plural(tests, 'test'), todos > 0 && plural(todos, 'todo')].filter(Boolean).join(' and ');
  const verb = isDryRun ? 'Would write' : 'Wrote';
  const isUpdate = result.before !== undefined;
  const head = !isUpdate
    ? `${verb} ${pathOf(testPath)}: ${counts}`
    : counts === ''
      ? `${pathOf(testPath)} is missing nothing that tdd can add.`
      : `${isDryRun ? 'Would add' : 'Added'} ${counts} to ${pathOf(testPath)}`;
  return [
    bold(printable(head)),
    ...Object.keys(files)
      .filter((file) => file !== testPath)
      .map((file) => `${verb} ${printable(pathOf(file))}: the fakes' helpers, yours from now on`),
    ...collaborators.flatMap(({ member, choice }) =>
      text(`${choice?.isReal ? 'real' : 'fake'} ${member}: ${choice?.why}`, '  '),
    ),
    ...mockedModules.flatMap(({ from, why }) =>
      text(`mock ${from}: it ${why === `uses ${from}` ? 'does I/O' : why}`, '  '),
    ),
    ...verdictOn(result).flatMap((line) => text(line)),
    ...(builtSupport
      ? text(`Your build would take in ${pathOf(builtSupport)}. Add it to \`exclude\` in the build's tsconfig.`)
      : []),
    ...(tests > 0 ? text('Their values record what the code does today. Review them.') : []),
    ...problems.slice(0, 5).flatMap((problem) => text(`Type error to mend by hand: ${problem}`).map(yellow)),
  ].join('\n');
}

function verdictOn({ testPath, tests, score, problems, failure, obstacles = [], before }: Scaffolded): string[] {
  if (failure !== undefined)
    return [
      tests > 0
        ? `The file fails under your own runner: ${failure}`
        : `It holds only todos, because every test failed: ${failure}`,
    ];
  if (tests === 0 && before === undefined)
    return obstacles.slice(0, 3).map((why, index) => `${index === 0 ? 'It holds only todos' : 'Also'}, because ${why}`);
  const doesNotCompile = problems.length > 0 ? ['The file does not compile.'] : [];
  if (!score || score.total === 0) return doesNotCompile;
  const kills = `kill ${score.killed} of ${plural(score.total, 'mutant')} (${percent((100 * score.killed) / score.total)})`;
  if (problems.length > 0) return [`The file does not compile. Run without type checks, its tests ${kills}.`];
  // Nothing new was compiled or run, so only the score is known.
  if (tests === 0) return [`The tests that it has ${kills}.`];
  return [`The tests ${/\.[cm]?tsx?$/.test(testPath) ? 'compile, pass' : 'pass'} and ${kills}.`];
}
