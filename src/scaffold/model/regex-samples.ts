import RandExp from 'randexp';

/** Texts that the pattern matches: the same ones each time, in plain letters where it allows any. */
export function samplesOf(source: string): string[] {
  try {
    const generator = new RandExp(source);
    generator.max = 3;
    generator.defaultRange.subtract(0, 0xffff);
    generator.defaultRange.add(0x20, 0x20);
    generator.defaultRange.add(0x30, 0x39);
    generator.defaultRange.add(0x61, 0x7a);
    return [0.6, 0.99, 0].map((lean) => {
      let letters = 0;
      // A wide range is one of characters, and `abc` reads better than `ppp`.
      generator.randInt = (low, high) =>
        low + (lean === 0.6 && high - low >= 9 ? letters++ % 9 : Math.floor(lean * (high - low + 1)));
      return generator.gen();
    });
  } catch {
    // It uses syntax that the generator does not know, such as a lookbehind.
    return [];
  }
}
