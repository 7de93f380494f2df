import type { Lane } from './lane.js';

/** Gives each item to the next free lane. A lane takes one that it `prefers` before the next in line. */
export async function shareOut<T>(
  lanes: Lane[],
  items: T[],
  work: (lane: Lane, item: T) => Promise<void>,
  prefers: (lane: Lane, item: T) => boolean = () => true,
): Promise<void> {
  const waiting = [...items];
  await Promise.all(
    lanes.map(async (lane) => {
      while (waiting.length > 0) {
        const preferred = waiting.findIndex((item) => prefers(lane, item));
        await work(lane, waiting.splice(Math.max(preferred, 0), 1)[0] as T);
      }
    }),
  );
}
