// What the mutants that we add to Stryker's have in common: their ids, and the ways to switch them off.
import type { File } from '@babel/types';
import { digest } from '../../domain/collections.js';
import { FIRST_ADDED_ID, type Mutant } from '../../domain/mutant.js';
import { lineOf, spanOf, walk } from '../../syntax/tree.js';

export type UnnumberedMutant = Omit<Mutant, 'id'>;

const DIRECTIVE = /^\s?Stryker (disable|restore)( next-line)? ([a-zA-Z, ]+)(?::(.+))?/;

interface Directive {
  /** The offset from which it holds. */
  start: number;
  onlyLine?: number;
  mutators: string[];
  /** Missing in a `restore`. */
  reason?: string;
}

/** The id comes from the change itself, so it is the same in every shard and scope, and moves no other id. */
export function addedId({ file, start, end, mutatorName, replacement }: UnnumberedMutant): string {
  const hash = parseInt(digest(JSON.stringify([file, start, end, mutatorName, replacement]), 12), 16);
  return String(FIRST_ADDED_ID + (hash % (9 * FIRST_ADDED_ID)));
}

/** Tells why a `// Stryker disable` comment or `excludedMutations` switches a mutant off. Call it before the tree changes. */
export function reasonsToIgnore(ast: File, excluded: string[]): (mutant: UnnumberedMutant) => string | undefined {
  const directives = directivesIn(ast);
  return ({ start, location, mutatorName }) => {
    const last = directives.findLast(
      (directive) =>
        directive.start <= start &&
        (directive.onlyLine ?? location.start.line) === location.start.line &&
        directive.mutators.some((name) => name === 'all' || name === mutatorName.toLowerCase()),
    );
    return last?.reason ?? (excluded.includes(mutatorName) ? `Excluded mutation "${mutatorName}"` : undefined);
  };
}

function directivesIn(ast: File): Directive[] {
  const directives: Directive[] = [];
  walk(ast.program, (node) => {
    for (const { value } of node.leadingComments ?? []) {
      const [, verb, nextLine, names, reason = 'Ignored using a comment'] = DIRECTIVE.exec(value) ?? [];
      if (names === undefined) continue;
      directives.push({
        start: spanOf(node).start,
        onlyLine: nextLine ? lineOf(node) : undefined,
        mutators: names.split(',').map((name) => name.trim().toLowerCase()),
        reason: verb === 'disable' ? reason.trim() : undefined,
      });
    }
  });
  return directives;
}
