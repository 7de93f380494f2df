import type { Loader } from './swap.js';

const proxyquire: Loader = {
  name: 'proxyquire',
  isForEsm: false,
  resolvesFromSubject: true,
  load: (subject, standIns) => `proxyquire.noCallThru().load(${subject}, ${standIns})`,
  real: (path) => `require(${path})`,
};

const esmock: Loader = {
  name: 'esmock',
  isForEsm: true,
  resolvesFromSubject: false,
  load: (subject, standIns) => `await esmock.strict(${subject}, ${standIns})`,
  real: (path) => `(await import(${path}))`,
};

export const LOADERS = [proxyquire, esmock];
