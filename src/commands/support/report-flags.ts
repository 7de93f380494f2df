import { Errors, Flags } from '@oclif/core';
import { FAIL_ON } from '../../domain/fail-on.js';
import { REPORTERS } from '../../report/reporters.js';

const percentage = Flags.custom<number>({
  parse(text) {
    const value = Number(text.replace(/%$/, ''));
    if (text.trim() === '' || !(value >= 0 && value <= 100))
      throw new Errors.CLIError(`Expected a number from 0 to 100, but got ${text}.`);
    return Promise.resolve(value);
  },
});

/** The flags of every command that ends in a report. */
export const reportFlags = {
  'fail-on': Flags.option({
    summary: 'What fails the gate. "proven" by default.',
    options: FAIL_ON,
    helpGroup: 'REPORT',
  })(),
  'min-score': percentage({
    summary: 'Also fail below this mutation score.',
    helpValue: 'PERCENT',
    helpGroup: 'REPORT',
  }),
  'update-baseline': Flags.boolean({
    summary: "Accept today's findings, so that only new ones fail the gate.",
    helpGroup: 'REPORT',
  }),
  reporter: Flags.option({
    summary: 'Also give the report in this format. Repeat it for several.',
    options: REPORTERS,
    multiple: true,
    // Otherwise it would take the paths that follow it.
    multipleNonGreedy: true,
    helpGroup: 'REPORT',
  })(),
  out: Flags.string({
    summary: 'Where reports go: a folder, a file for one format, or - for stdout. "reports/tdd" by default.',
    helpValue: 'PATH',
    dependsOn: ['reporter'],
    helpGroup: 'REPORT',
  }),
  brief: Flags.boolean({ summary: 'Print one line at most, unless the gate fails.', helpGroup: 'REPORT' }),
  json: Flags.boolean({ summary: 'Print the report as JSON.', helpGroup: 'REPORT' }),
  verbose: Flags.boolean({ summary: 'Show every finding and every mutant.', helpGroup: 'REPORT' }),
};
