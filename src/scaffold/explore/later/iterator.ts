import { hasMethod, keep, type ResultKind } from './kind.js';

export const iterator: ResultKind = {
  name: 'iterator',
  verb: 'yields',
  matches: (result) => hasMethod(result, Symbol.iterator) && hasMethod(result, 'next'),
  read(result: Iterable<unknown>) {
    const items: unknown[] = [];
    for (const item of result) keep(items, item);
    return items;
  },
  write: (result) => `[...${result}]`,
};
