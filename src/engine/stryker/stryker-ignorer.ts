// A Stryker plugin that keeps its mutants out of the code that a compiler reads literally.
import type { Node } from '@babel/types';
import { t } from '../../syntax/babel-types.js';
import { findLiteralForms } from '../instrument/literal-forms.js';

let frozen = new Map<Node, string>();

const ignorer = {
  /** Stryker shows each program before any of its nodes, and before it changes them. */
  shouldIgnore({ node }: { node: Node }): string | undefined {
    if (node.type === 'Program') ({ frozen } = findLiteralForms(t.file(node)));
    return frozen.get(node);
  },
};

export const strykerPlugins = [{ kind: 'Ignore', name: 'tdd-literal-forms', value: ignorer }];
