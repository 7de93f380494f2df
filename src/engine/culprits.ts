/**
 * The files that have to be left as written for the tests to pass, none of them needlessly. The tests must be known
 * to pass without any of the `suspects`, and to fail with all. Halving finds one culprit among n in about 2 log n tries.
 */
export async function findCulprits(
  suspects: string[],
  passesWithout: (files: string[]) => Promise<boolean>,
  excluded: string[] = [],
): Promise<string[]> {
  if (suspects.length <= 1) return suspects;
  const middle = suspects.length >> 1;
  const [first, second] = [suspects.slice(0, middle), suspects.slice(middle)];
  if (await passesWithout([...excluded, ...first])) return findCulprits(first, passesWithout, excluded);
  const ofSecond = await findCulprits(second, passesWithout, [...excluded, ...first]);
  if (await passesWithout([...excluded, ...ofSecond])) return ofSecond;
  return [...(await findCulprits(first, passesWithout, [...excluded, ...ofSecond])), ...ofSecond];
}
