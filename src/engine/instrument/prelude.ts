/**
 * The functions that instrumented source calls. They are declarations, so they can stand at the end of the file,
 * clear of its pragmas, and still serve circular imports. A module keeps the probe of the run that first used it, so
 * work left over from one run cannot leak into the record of the next. In a process that a test starts there is no
 * probe, and `childProbe` is loaded instead.
 */
export function preludeFor(firstMutantId: number, childProbe: string): string {
  const path = JSON.stringify(childProbe);
  return `
function $tdd() {
  var probe = globalThis.__tdd__ || globalThis.process.getBuiltinModule('module').createRequire(${path})(${path});
  $tdd = function () { return probe; };
  return probe;
}
function stryMutAct_9fa48(id) { return $tdd().isActive(${firstMutantId} + +id); }
function stryCov_9fa48() { $tdd().cover(${firstMutantId}, arguments); }
`;
}
