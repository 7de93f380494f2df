// What the parts of the model share. Types nest, so each part describes the inner ones through `ShapeSource`.
import type { ts } from '@ts-morph/common';
import type { Copy } from '../../domain/calls/copy.js';
import type { IoReader } from '../../types/io.js';
import type { Call } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import type { Field, FunctionShape, Shape } from '../explore/plan.js';
import type { TypeWriter } from './type-writer.js';
import type { Usage } from './usage.js';

/** Describes types as the values that a test could give for them. */
export interface ShapeSource {
  readonly program: Program;
  readonly io: IoReader;
  readonly writer: TypeWriter;
  readonly usage: Usage;
  readonly preferences: Preferences;
  readonly answers: { ofCalls(calls: Call[]): FunctionShape };
  of(type: ts.Type, site: Site, isOptional?: boolean): Shape;
  parameters(signature: ts.Signature, within?: ts.Type[]): Field[];
  field(member: ts.Symbol, within: ts.Type[]): Field;
}

/** Whether a collaborator is the real thing or a fake, and why. */
export interface Choice {
  isReal: boolean;
  why: string;
}

/** Names of parameters or types for which the user has overruled the choice. */
export interface Preferences {
  fake: string[];
  real: string[];
  /** Fake every collaborator, because a real one failed to build. */
  fakeAll?: boolean;
  /** Whether the project's own tests import this package. */
  testsImport?: (specifier: string) => boolean;
  isSource: (file: string) => boolean;
}

/** Where a type is met. */
export interface Site {
  name: string;
  /** The types that hold it, to stop at one that holds itself. */
  within: ts.Type[];
  /** The parameter's name or the expression, whose uses tell what an untyped value must be. */
  node?: ts.Node;
  symbol?: ts.Symbol;
  /** Where the code reads this very value, which says more than the reads of all that share its `symbol`. */
  reads?: ts.Node[];
  /** Hears whether the real thing or a fake was chosen for it, and why. */
  onChoice?: (choice: Choice) => void;
  /** Never the real thing: its class is mocked. */
  mustFake?: boolean;
}

/** The places from which to follow the value. */
export function originsOf({ usage }: ShapeSource, { node, symbol, reads = [] }: Site): ts.Node[] {
  return [...(node ? [node] : []), ...(reads.length > 0 || !symbol ? reads : usage.readsOf(symbol))];
}

export const fixed = (copy: Copy): Shape => ({ kind: 'fixed', value: { kind: 'plain', copy } });
export const NOTHING = fixed({ is: 'undefined', text: 'undefined' });
