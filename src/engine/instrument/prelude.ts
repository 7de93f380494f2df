import { fileURLToPath } from 'node:url';

/**
 * The functions that instrumented source calls. They are declarations, so they can stand at the end of the file,
 * clear of its pragmas, and still serve circular imports. A module keeps the probe of the run that first used it, so
 * work left over from one run cannot leak into the record of the next. In a process that a test starts there is no
 * probe, and `childProbe` is loaded instead.
 */
export function preludeFor(firstMutantId: number, childProbe: string): string {
  const path = JSON.stringify(childProbe);
  return `
function __tddProbe() {
  var probe = globalThis.__tdd__ || globalThis.process.getBuiltinModule('module').createRequire(${path})(${path});
  __tddProbe = function () { return probe; };
  return probe;
}
function stryMutAct_9fa48(id) { return __tddProbe().isActive(${firstMutantId} + +id); }
function stryCov_9fa48() { __tddProbe().cover(${firstMutantId}, arguments); }
`;
}

/** The module that `childProbe` names. */
export function childProbeCode(toolFolder: string): string {
  const module = fileURLToPath(new URL('../../runtime/child-probe.js', import.meta.url));
  return `module.exports = require(${JSON.stringify(module)}).createChildProbe(${JSON.stringify(toolFolder)});`;
}
