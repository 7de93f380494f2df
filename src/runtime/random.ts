// Notices when a run draws random numbers, and lets two runs draw the same ones.
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { isObject } from './doubles.js';

interface Generator {
  seed(seed: number): unknown;
}

/** More bytes than this make an id or a key, which never comes out alike by chance and has to stay unique. */
const MOST_BYTES_OF_A_CHOICE = 8;
/** These seed a generator once, as they load, and it outlives the run in a warm worker. */
const GENERATOR_PACKAGE = /node_modules[\\/](@faker-js[\\/]faker|faker|@ngneat[\\/]falso|casual)[\\/]/;

const { random: trueRandom, floor, imul } = Math;
const watchers = new WeakSet<object>();
const generators = new Set<WeakRef<Generator>>();
let seeded: (() => number) | undefined;
let hasDrawn = false;

/** Patches Node's sources of chance, before any package can keep a reference. */
export function watchRandomness(): void {
  watchMath(globalThis);
  watch(crypto, 'randomInt', (drawn, args) => {
    const [min, max] = (args.length === 1 ? [0, ...args] : args) as [number, number];
    const fraction = draw();
    // With a callback, the call itself gives nothing.
    return fraction === undefined || drawn === undefined ? drawn : min + floor(fraction * (max - min));
  });
  watch(crypto, 'randomBytes', redrawBytes);
  watch(Object.getPrototypeOf(crypto.webcrypto) as object, 'getRandomValues', redrawBytes);
  syncBuiltinESMExports();
}

/** Call as a run begins. Without a seed, its numbers are as random as ever. */
export function beginDraws(testGlobal: typeof globalThis, seed: number | undefined): void {
  watchMath(testGlobal);
  hasDrawn = false;
  if (seed === undefined) return;
  seeded = sequenceFrom(seed);
  seedGenerators(seed);
}

/** Call as a run ends. Answers whether it may have drawn anything. */
export function endDraws(): boolean {
  if (seeded) seedGenerators(newSeed());
  seeded = undefined;
  return hasDrawn || generators.size > 0;
}

export function newSeed(): number {
  return floor(trueRandom() * 2 ** 31);
}

/** Call with each package file that has loaded, so that the generators among its exports can be seeded again. */
export function noteGenerators<T>(file: string, exports: T): T {
  if (!GENERATOR_PACKAGE.test(file) || !isObject(exports)) return exports;
  const named = Object.keys(exports).filter((name) => /^(default$|faker)/.test(name));
  for (const value of [exports, ...named.map((name): unknown => Reflect.get(exports, name))]) {
    if (isObject(value) && typeof Reflect.get(value, 'seed') === 'function')
      generators.add(new WeakRef(value as Generator));
  }
  return exports;
}

function seedGenerators(seed: number): void {
  for (const held of generators) {
    const generator = held.deref();
    if (generator) generator.seed(seed);
    else generators.delete(held);
  }
}

function watchMath({ Math }: typeof globalThis): void {
  watch(Math, 'random', (drawn) => draw() ?? drawn);
}

/** The next number of a seeded run. */
function draw(): number | undefined {
  hasDrawn = true;
  return seeded?.();
}

function redrawBytes(drawn: unknown): unknown {
  if (!ArrayBuffer.isView(drawn) || drawn.byteLength > MOST_BYTES_OF_A_CHOICE) return drawn;
  const bytes = new Uint8Array(drawn.buffer, drawn.byteOffset, drawn.byteLength);
  bytes.set(bytes.map((byte) => (draw() ?? byte / 256) * 256));
  return drawn;
}

/** The real function always runs first, so bad arguments fail as they would without us. */
function watch(holder: object, key: string, redraw: (drawn: unknown, args: unknown[]) => unknown): void {
  const original: unknown = Reflect.get(holder, key);
  if (typeof original !== 'function' || watchers.has(original)) return;
  const watcher = new Proxy(original, {
    apply: (target, receiver, args: unknown[]) => redraw(Reflect.apply(target, receiver, args), args),
  });
  watchers.add(watcher);
  Reflect.set(holder, key, watcher);
}

/** A counter through MurmurHash3's finalizer, which maps no two counts to one number. Ids within a run stay unique. */
function sequenceFrom(seed: number): () => number {
  let count = seed;
  const nextWord = (): number => {
    count = (count + 0x9e3779b9) | 0;
    const once = imul(count ^ (count >>> 16), 0x85ebca6b);
    const twice = imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  return () => (nextWord() * 2 ** 21 + (nextWord() >>> 11)) / 2 ** 53;
}
