import pc from 'picocolors';
import { groupBy, plural } from '../domain/collections.js';
import type { ContractResult } from '../scaffold/contract/contract.js';
import type { Suite } from '../scaffold/contract/suites.js';
import { terminalOptions } from './print.js';
import type { TerminalOptions } from './terminal.js';
import { printable, wrap } from './text.js';

/** In a dry run stdout holds the test file alone, so that it can be piped. */
export function printContract(result: ContractResult, isDryRun: boolean): void {
  if (isDryRun) process.stdout.write(result.code);
  const summary = describeContract(result, isDryRun, terminalOptions(result.root, false));
  process[isDryRun ? 'stderr' : 'stdout'].write(`${summary}\n`);
}

/** What was written, what it was recorded from, what was not run, and where the fakes disagree. */
function describeContract(
  result: ContractResult,
  isDryRun: boolean,
  { colour, width, pathOf }: TerminalOptions,
): string {
  const { bold, yellow, red } = pc.createColors(colour);
  const text = (line: string, indent = ''): string[] => wrap(printable(line), width, indent, `${indent}  `);
  const { suites, failures, skipped, problems } = result;

  const describeFake = (suite: Suite, name: string): string[] => {
    const reference = suite.contract.runnable[0].name;
    const own = failures
      .filter((failure) => failure.suite === suite && failure.implementation === name)
      .map(({ test }) => ({ test, found: test.disagreements.find(({ implementation }) => implementation === name) }));
    const byMethod = groupBy(own, ({ test, found }) => found?.method ?? test.sequence.about.name);
    if (byMethod.size === 0) return text(`${name} agrees.`, '  ');
    return [
      ...text(`${name} disagrees on ${[...byMethod.keys()].join(', ')}:`, '  ').map(red),
      ...[...byMethod].flatMap(([method, [{ test, found }]]) => {
        const how = found ? ` In ${name}, ${found.call} ${found.actual}; in ${reference} it ${found.expected}.` : '';
        return text(`${method}: fails "${test.title}".${how}`, '    ');
      }),
    ];
  };
  const describeSuite = (suite: Suite): string[] => {
    const { name, runnable, leftOut } = suite.contract;
    const [reference, ...others] = runnable;
    const origin = reference.isFake ? `the fake ${reference.name}, as no real one can be run` : reference.name;
    return [
      ...text(`${name}: ${plural(suite.tests.length, 'test')}, recorded from ${origin}.`),
      ...others.flatMap((other) => describeFake(suite, other.name)),
      ...leftOut.flatMap((one) =>
        text(
          `${one.name} (${pathOf(one.file)}) was not run: it ${one.why}. ${one.remedy}, and add it at the TODO.`,
          '  ',
        ).map(yellow),
      ),
      ...(suite.leftOpen.length > 0
        ? text(`The real ones differ on ${suite.leftOpen.join(', ')}, so those cases are left out.`, '  ')
        : []),
    ];
  };
  return [
    bold(printable(`${isDryRun ? 'Would write' : 'Wrote'} ${pathOf(result.testPath)}`)),
    ...suites.flatMap(describeSuite),
    ...skipped.flatMap((why) => text(why).map(yellow)),
    ...text(
      failures.length > 0
        ? `${plural(failures.length, 'test')} will fail until the fakes are mended.`
        : 'The tests pass. Their values record what the code does today. Review them.',
    ),
    ...problems.slice(0, 5).flatMap((problem) => text(`Type error to mend by hand: ${problem}`).map(yellow)),
  ].join('\n');
}
