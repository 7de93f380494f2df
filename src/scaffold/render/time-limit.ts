/**
 * The end of a call of `it` in a file that only we read. Some runners take the limit as an argument, and others through
 * a method of the test. Each ignores the other way.
 */
export function withTimeLimit(ms: number): string {
  return `, ${ms})?.timeout?.(${ms})`;
}
