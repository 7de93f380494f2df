const NOT_THE_CALLER = /[\\/](jest-mock|tinyspy|@vitest[\\/]spy|vitest)[\\/]/;

/** Whether the function that asks was called by the project's own code, rather than by a package. */
export function isCalledByProject(): boolean {
  const frames = (new Error().stack ?? '').split('\n').slice(3);
  const caller = frames.find((frame) => /:\d+/.test(frame) && !NOT_THE_CALLER.test(frame));
  return caller !== undefined && !/[\\/]node_modules[\\/]/.test(caller);
}
