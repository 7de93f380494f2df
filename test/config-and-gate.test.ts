import { describe, expect, it } from 'vitest';
import { parseConfig } from '../src/project/config-schema.js';
import { fixture } from './support/project.js';
import { audit } from './support/report.js';

const TEST = 'test/importer-mocked.test.ts';

describe('the config', () => {
  it.each([
    [{ failon: 'never' }, 'Unknown key "failon". Did you mean "failOn"?'],
    [{ rules: { 'needles-mock': 'off' } }, 'Did you mean "rules.needless-mock"?'],
    [{ minScore: 120 }, '"minScore": Too big'],
    [[], 'The config: Invalid input: expected object'],
  ])('refuses %j', (config, message) => {
    expect(() => parseConfig(config, 'tdd.config.json')).toThrow(message);
  });

  it('sets paths and quiet doubles, and may hold a byte-order mark, comments and trailing commas', async () => {
    const config = '\ufeff{ // for the importer\r\n "paths": ["!src/events.ts"], "quiet": ["store", "dispatcher.*"], }';
    const { report, blameOf } = await audit(fixture('importer', { 'tdd.config.json': config }));
    expect(Object.keys(report.files)).toEqual(['src/importer.ts']);
    expect(blameOf('item.words < 300 -> true')).toMatchObject({ kind: 'swallowed', quiet: true });
  });
});

describe('the gate', () => {
  const project = fixture('shop');
  it.each([
    [[], 0],
    [['--fail-on', 'survivors'], 1],
    [['--fail-on', 'never', '--min-score', '90'], 1],
    [['--min-score', '30'], 0],
  ])('on plain gaps with %j exits %i', async (flags, exitCode) => {
    expect(await project.tdd('audit', '--mutants', 'src/coupons.ts', ...flags)).toMatchObject({ exitCode });
  });

  it.each([
    ['proven', 0],
    ['likely', 1],
  ])('on a likely finding with --fail-on %s exits %i', async (failOn, exitCode) => {
    expect(await project.tdd('audit', '--mutants', 'src/receipts.ts', '--fail-on', failOn)).toMatchObject({ exitCode });
  });
});

it('silences the doubles below a tdd-ignore comment that gives a reason', async () => {
  const project = fixture('importer');
  project.write(
    TEST,
    project
      .read(TEST)
      .replace('  const store', '  // tdd-ignore: covered end to end\n$&')
      .replace('  const dispatcher', '  // tdd-ignore\n$&'),
  );
  const { report } = await audit(project);
  expect(new Set(report.tdd.ignored.map(({ double, ignoredBecause }) => `${double.name}: ${ignoredBecause}`))).toEqual(
    new Set(['store.save: covered end to end', 'store.findBySlug: covered end to end']),
  );
  expect(report.findings.map(({ double }) => double.name)).toContain('dispatcher.dispatch');
  expect(report.tdd.notices).toEqual([expect.stringContaining('silences nothing until it gives a reason')]);
});
