const REACT_SCHEDULER = /[\\/]node_modules[\\/]scheduler[\\/]index\.js$/;
const SLICES_PER_SECOND = 1;

/**
 * React puts off its remaining work, such as effects, once it has worked for 5 ms. A test that waits one tick for an
 * effect then passes or fails by the machine's speed. A long slice gives every run the order of a fast, idle machine.
 */
export function lengthenTimeSlices(file: string, exports: unknown): void {
  if (!REACT_SCHEDULER.test(file)) return;
  (exports as { unstable_forceFrameRate?: (fps: number) => void }).unstable_forceFrameRate?.(SLICES_PER_SECOND);
}
