import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groupBlames, worstFirst, type Blame } from '../src/domain/finding.js';
import { joinFindings } from '../src/report/merge.js';
import { fixture } from './support/project.js';
import { audit } from './support/report.js';
import { edit } from './support/repository.js';

it('fails only on what is new since the baseline, and points out what is fixed', async () => {
  const project = fixture('importer');
  const test = 'test/importer-mocked.test.ts';
  expect(await project.tdd('audit', '--mutants', '--update-baseline')).toMatchObject({ exitCode: 0 });
  const baseline = project.read('tdd-baseline.json');

  project.write('src/importer.ts', `// moved\n\n${project.read('src/importer.ts')}`);
  project.write(test, `// moved\n${project.read(test)}`);
  expect(await project.tdd('audit', '--mutants', '--fail-on', 'survivors')).toMatchObject({ exitCode: 0 });
  await project.tdd('audit', '--mutants', 'src/events.ts', '--update-baseline');
  expect(project.read('tdd-baseline.json')).toBe(baseline);

  edit(project, 'src/importer.ts', 'findBySlug(item.slug)', 'findBySlug(item.slug.toLowerCase())');
  edit(project, test, 'toHaveBeenCalled()', "toHaveBeenCalledWith({ slug: 'hello', title: 'Hello', draft: false })");
  const { stdout, exitCode } = await project.tdd('audit', '--mutants');
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/^swallowed {2}store.findBySlug .*\n.*\n?.*toUpperCase/);
  expect(stdout).toContain('Fixed: swallowed store.save in test/importer-mocked.test.ts');
});

it('refuses a baseline of a later format, and leaves it alone', async () => {
  const project = fixture('importer', { 'tdd-baseline.json': '{ "format": 99 }' });
  expect(await project.tdd('audit', '--update-baseline')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('newer tdd'),
  });
  expect(project.read('tdd-baseline.json')).toBe('{ "format": 99 }');
});

describe('shards', () => {
  it('merge into the report of one whole run, and are refused when they do not fit', async () => {
    const project = fixture('importer');
    for (const shard of [1, 2])
      project.write(`../${shard}.json`, (await audit(project, '--shard', `${shard}/2`)).stdout);
    const merged = await project.tdd('merge', '../2.json', '../1.json', '--json');
    expect(JSON.parse(merged.stdout)).toEqual((await audit(project)).report);
    expect(merged.exitCode).toBe(1);

    edit(project, 'src/importer.ts', '300', '400');
    project.write('../later.json', (await audit(project, '--shard', '2/2')).stdout);
    for (const [files, message] of [
      [['../1.json'], 'Shard 2/2 is missing'],
      [['../1.json', '../later.json'], 'made from different code'],
      [['package.json'], 'is not a tdd report'],
    ] as const) {
      expect(await project.tdd('merge', ...files)).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining(message),
      });
    }
  });

  it('give the same findings however the mutants are split', () => {
    const row = fc.record({
      id: fc.constantFrom('a', 'b'),
      kind: fc.constantFrom('pinned', 'replaced'),
      confidence: fc.constantFrom('proven', 'likely'),
      shard: fc.nat(2),
    });
    fc.assert(
      fc.property(fc.array(row), (rows) => {
        const blames = rows.map(({ id, ...rest }, index) => ({
          ...rest,
          quiet: false,
          double: { id, name: id, file: 'f', line: 1 },
          evidence: { mutantId: String(index), message: `m${index}`, advice: '' },
        }));
        const parts = [0, 1, 2].flatMap((shard) =>
          groupBlames(blames.filter((blame) => blame.shard === shard) as Blame[]),
        );
        expect(joinFindings(parts)).toEqual(worstFirst(groupBlames(blames as Blame[])));
      }),
      { seed: 3 },
    );
  });
});
