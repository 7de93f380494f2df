import { types } from 'node:util';
import { hasMethod, keep, type ResultKind } from './kind.js';

/** Async generators, and readable streams of Node and of the web. Chunks of bytes are read as one text. */
export const asyncIterable: ResultKind = {
  name: 'async-iterable',
  verb: 'yields',
  // A stream that can be written to waits for its input, and would never end.
  matches: (result) =>
    hasMethod(result, Symbol.asyncIterator) &&
    (!hasMethod(result, 'write') || Reflect.get(result, 'writableEnded') === true),
  async read(result: AsyncIterable<unknown>, reading) {
    reading.isWebStream = hasMethod(result, 'getReader');
    const items: unknown[] = [];
    for await (const item of result) keep(items, item);
    reading.isText ??= items.length > 0 && items.every(types.isUint8Array);
    return reading.isText ? Buffer.concat(items as Uint8Array[]).toString() : items;
  },
  write(result, { isText, isWebStream }) {
    if (isWebStream) return isText ? `new Response(${result}).text()` : `chunksOf(${result})`;
    return `${isText ? 'textOf' : 'itemsOf'}(${result})`;
  },
};

/** What a test file declares, if it uses them. `Array.fromAsync` is newer than many projects' Node and `lib`. */
export const READERS = [
  {
    name: 'itemsOf',
    code: `async function itemsOf<T>(source: AsyncIterable<T>): Promise<T[]> {
      const items: T[] = [];
      for await (const item of source) items.push(item);
      return items;
    }`,
  },
  {
    name: 'textOf',
    code: `async function textOf(source: AsyncIterable<Uint8Array | string>): Promise<string> {
      const chunks = await itemsOf(source);
      return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))).toString();
    }`,
  },
  {
    name: 'chunksOf',
    code: `async function chunksOf<T>(stream: ReadableStream<T>): Promise<T[]> {
      const chunks: T[] = [];
      await stream.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
      return chunks;
    }`,
  },
];
