// Stryker's mutator of regular expressions is half of its code, and few changes hold one.
import { createRequire } from 'node:module';

export function mutate(...args) {
  return createRequire(import.meta.url)('weapon-regex').mutate(...args);
}
