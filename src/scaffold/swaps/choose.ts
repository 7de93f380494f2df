import { dependsOn } from '../../project/packages.js';
import { specifiersIn } from '../../syntax/imports.js';
import type { Job } from '../job.js';
import type { Style } from '../style.js';
import { LOADERS } from './loaders.js';
import type { Swap } from './swap.js';

type Situation = Pick<Job, 'source' | 'path' | 'before'> & {
  project: Pick<Job['project'], 'manifest'>;
  runner: Pick<Job['runner'], 'args' | 'nodeArgs' | 'env'>;
};

/** The best means that the project has. */
export function chooseSwap({ project, runner, source, path, before }: Situation, { write, modules }: Style): Swap {
  const flag = write.moduleMockFlag;
  if (write.mockModule && flag === undefined) return { by: 'runner', isLate: modules === 'esm-unhoisted' };
  const flags = [...runner.nodeArgs, ...runner.args, ...(runner.env['NODE_OPTIONS']?.split(/\s+/) ?? [])];
  // A file that is there has loaded its subject already, and only a means that it uses can come before that.
  if (flag !== undefined && flags.includes(flag) && (before?.includes(`${write.api}.module(`) ?? true))
    return { by: 'runner', isLate: true };

  const isEsm = /\.m[jt]s$/.test(source) || (project.manifest.type === 'module' && !/\.c[jt]s$/.test(source));
  const fitting = LOADERS.filter(({ isForEsm }) => isForEsm === isEsm);
  const loader = fitting.find(({ name }) => dependsOn(project.manifest, name));
  if (loader && (before === undefined || specifiersIn(before, path).includes(loader.name)))
    return { by: 'loader', loader, source };
  const means = [...fitting.map(({ name }) => name), ...(flag === undefined ? [] : [flag])];
  return { by: 'members', lacks: means.join(' or ') };
}
