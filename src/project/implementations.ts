import path from 'node:path';
import { readText } from './text.js';

/** The source files with a class that may implement a type named in one of `users`. A program needs them to find it. */
export function filesWithImplementations(root: string, sources: string[], users: string[]): string[] {
  const words = new Set(users.flatMap((file) => readText(path.join(root, file)).match(/\b[A-Z]\w+/g) ?? []));
  return sources.filter((file) => {
    const clauses = readText(path.join(root, file)).match(/\bclass\s[^{]*\b(?:implements|extends)\s[^{]+/g) ?? [];
    const implemented = clauses.flatMap(
      (clause) => clause.replace(/^.*?\b(implements|extends)\b/s, '').match(/\b[A-Z]\w+/g) ?? [],
    );
    return implemented.some((name) => words.has(name) && name !== 'Error');
  });
}
