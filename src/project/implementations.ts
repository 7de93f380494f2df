import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { inheritedNames } from '../syntax/outline/heritage.js';
import { readText } from './text.js';

/** The source files with a class that may implement a type named in one of `users`. A program needs them to find it. */
export function filesWithImplementations(root: string, sources: string[], users: string[]): string[] {
  return implementationsAmong(root, sources)(users);
}

/** The same for many questions, with each source file read once. */
export function implementationsAmong(root: string, sources: string[]): (users: string[]) => string[] {
  const textOf = (file: string): string => readText(path.join(root, file));
  const inheritedIn = memoize((file: string) => [...inheritedNames(textOf(file), file)]);
  return (users) => {
    // Any capitalised word will do, since JavaScript names its types in comments.
    const words = new Set(users.flatMap((file) => textOf(file).match(/\b[A-Z]\w+/g) ?? []));
    words.delete('Error');
    return sources.filter((file) => inheritedIn(file).some((name) => words.has(name)));
  };
}
