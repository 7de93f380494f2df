// The changes to a call that nobody would thank us for asserting on.
import type { File, Node } from '@babel/types';
import { changesBetween, type Change } from '../domain/calls/changes.js';
import type { Difference } from '../domain/calls/compare.js';
import {
  isFunctionPattern,
  isMasked,
  isObjectPattern,
  partsOf,
  typeOf,
  type Pattern,
} from '../domain/calls/pattern.js';
import type { Mutant } from '../domain/mutant.js';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { dottedName, findAll, hasNode, isMember, keyName, pathTo, unwrap } from '../syntax/tree.js';
import { isIncidentalValue } from '../types/seams/incidental.js';
import { isGlimpsedByHook } from './live-objects.js';
import { isRoundTripKey, onlyConstructs } from './wiring.js';

const ENVIRONMENT = /(^|\.)env$/i;
const DIAGNOSTIC_FIELD = /^(debug|trace|diagnostics?|stack|log)([A-Z_]|$)/;
const DIAGNOSTIC_CALL = /spinner|progress|breadcrumb|stderr|(^|\.)span\./i;
const EMPTY_DEFAULT = 'the value is an empty default that the test never set';

export interface SwallowedChange {
  mutant: Mutant;
  difference: Difference;
  /** The call as production code writes it. */
  callee: string;
  isNew: boolean;
  source: File;
  test: File;
}

/** Why no assertion on this change would both hold and mean something. Nothing when one would. */
export function whyPointless(swallowed: SwallowedChange): string | undefined {
  const { mutant, difference, callee, isNew, source, test } = swallowed;
  const { change, expected = [], actual = [] } = difference;
  if (mutant.mutatorName === 'DroppedCall' && change === 'missing') return undefined;
  const holders = pathTo(source, mutant);
  const variable = holders.map((node) => variableDefaultedBy(node, source)).find((name) => name !== undefined);
  if (variable !== undefined && !mentions(test, variable))
    return `the value depends on whether ${variable} is set, and the test does not set it`;
  const [mutated] = holders;
  if (holders.some((node) => hasEmptyDefault(node) && 'right' in node && unwrap(node.right) === mutated))
    return EMPTY_DEFAULT;
  if (change === 'missing' || change === 'extra') return undefined;

  const changes = changesBetween(expected, actual);
  if (changes.length === 0) return 'the value holds a path or a secret of this machine';
  if (mutant.mutatorName === 'MissingArgument' && changes.every(({ expected }) => carriesNothing(expected)))
    return 'the value is empty, or only tunes the call';
  if (mutant.mutatorName === 'WrongArgument' && changes.every(swapsPlaceholders))
    return 'the test gives the value an empty placeholder, and its namesake nothing';
  const leaked = changes.every(spellsUndefined)
    ? variablesInTexts(source).find((name) => !mentions(test, name))
    : undefined;
  if (leaked !== undefined) return `the text holds "undefined", and the test does not set ${leaked}`;
  if (changes.every(isBeyondMatchers)) return 'the value cannot be written down in a test';
  if (expected.some(mayBeAnything)) return 'another part of the call is not even of one type from run to run';
  if (changes.every((changed) => isGlimpsedByHook(callee, expected, changed)))
    return 'only the inner state of an instance that a hook is handed changes';
  const losesArgument = ({ path, actual }: Change): boolean => path.length <= 1 && typeOf(actual) === 'undefined';
  if (isNew && mutated && onlyConstructs(mutated) && emptiesFunction(mutant) && changes.every(losesArgument))
    return 'a factory only hands a collaborator to a constructor that the test replaces';
  const isKey = ({ argument, expected }: Change): boolean =>
    argument === 0 && t.isStringLiteral(mutated) && expected === mutated.value;
  if (mutated && changes.every(isKey) && isRoundTripKey(mutated, source))
    return 'the code saves and reads under this one constant, so any key would do';
  // A mutant that empties a whole object of settings takes the defaults in it along.
  const defaults = [...holders, ...(mutated ? findAll(mutated, t.isLogicalExpression) : [])];
  if (changes.every(({ expected }) => isEmpty(expected)) && defaults.some(hasEmptyDefault)) return EMPTY_DEFAULT;
  const unsetVariableGives = (value: Pattern): boolean =>
    defaults.some((node) => {
      const name = variableDefaultedBy(node, source);
      const fallback = t.isLogicalExpression(node) ? unwrap(node.right) : undefined;
      return name !== undefined && !mentions(test, name) && fallback && 'value' in fallback && fallback.value === value;
    });
  if (changes.every(({ expected }) => unsetVariableGives(expected)))
    return 'the value is the default of an environment variable that the test does not set';
  const isDiagnostic = ({ path, expected }: Change): boolean =>
    typeof expected === 'string' &&
    expected.includes(' ') &&
    (DIAGNOSTIC_CALL.test(callee) || path.some((key) => DIAGNOSTIC_FIELD.test(String(key))));
  return mutant.mutatorName === 'StringLiteral' && changes.every(isDiagnostic)
    ? 'only the wording of a diagnostic text changes'
    : undefined;
}

function emptiesFunction({ mutatorName }: Mutant): boolean {
  return mutatorName === 'BlockStatement' || mutatorName === 'ArrowFunction';
}

/** The `NAME` of `process.env.NAME ?? fallback` and of `const { NAME = fallback } = process.env`. */
function variableDefaultedBy(node: Node, source: File): string | undefined {
  if (node.type === 'LogicalExpression' && node.operator !== '&&') return variableReadBy(node.left);
  if (node.type === 'ObjectProperty' && node.value.type === 'AssignmentPattern') {
    const declarator = scopesOf(source).ancestor(node, (outer) => !t.isObjectPattern(outer));
    const from = t.isVariableDeclarator(declarator) ? declarator.init : undefined;
    return from && isEnvironment(from) ? keyName(node.key, node.computed) : undefined;
  }
  return undefined;
}

/** Sees through `Number(process.env.NAME)`, `process.env.NAME?.trim()` and `a ?? process.env.NAME`. */
function variableReadBy(expression: Node | undefined): string | undefined {
  const node = expression && unwrap(expression);
  if (!node) return undefined;
  if (isMember(node))
    return isEnvironment(node.object) ? keyName(node.property, node.computed) : variableReadBy(node.object);
  if (t.isCallExpression(node) || t.isOptionalCallExpression(node))
    return variableReadBy(node.callee) ?? variableReadBy(node.arguments[0]);
  return node.type === 'LogicalExpression' ? variableReadBy(node.right) : undefined;
}

function spellsUndefined({ expected }: Change): boolean {
  return typeof expected === 'string' && /(?<![a-z])undefined(?![a-z])/i.test(expected);
}

/** The environment variables that are put into a text without a default, directly or through a constant. */
function variablesInTexts(source: File): string[] {
  const scopes = scopesOf(source);
  const holderOf = (node: Node): Node | undefined => scopes.ancestor(node, (outer) => unwrap(outer) === outer);
  const isInText = (node: Node): boolean => {
    const holder = holderOf(node);
    return t.isTemplateLiteral(holder) || t.isBinaryExpression(holder, { operator: '+' });
  };
  return findAll(source.program, (node) => t.isMemberExpression(node)).flatMap((read) => {
    if (!isEnvironment(read.object)) return [];
    const holder = holderOf(read);
    const uses = t.isVariableDeclarator(holder) && t.isIdentifier(holder.id) ? scopes.referencesTo(holder.id) : [read];
    return uses.some(isInText) ? (keyName(read.property, read.computed) ?? []) : [];
  });
}

function isEnvironment(expression: Node): boolean {
  const node = unwrap(expression);
  return ENVIRONMENT.test(dottedName(isMember(node) ? node.property : node) ?? '');
}

function mentions(test: File, name: string): boolean {
  return hasNode(test.program, (node) => keyName(node, false) === name);
}

function hasEmptyDefault(node: Node): boolean {
  const isDefault = node.type === 'AssignmentPattern' || (node.type === 'LogicalExpression' && node.operator !== '&&');
  const fallback = isDefault ? unwrap(node.right) : undefined;
  if (t.isArrayExpression(fallback)) return fallback.elements.length === 0;
  if (t.isObjectExpression(fallback)) return fallback.properties.length === 0;
  return t.isStringLiteral(fallback, { value: '' });
}

function isEmpty(value: Pattern): boolean {
  return value === '' || (partsOf(value)?.size === 0 && !(isObjectPattern(value) && value.class));
}

function swapsPlaceholders({ expected, actual }: Change): boolean {
  return isEmpty(expected) && typeOf(actual) === 'undefined';
}

function carriesNothing(value: Pattern): boolean {
  const keys = isObjectPattern(value) ? [...(partsOf(value)?.keys() ?? [])] : [];
  return value === null || isEmpty(value) || (keys.length > 0 && keys.every(isIncidentalValue));
}

/** Bytes, symbols and the like can only be expected as "anything", which every value but a missing one passes. */
function isBeyondMatchers({ expected, actual }: Change): boolean {
  return (
    typeOf(expected) === 'opaque' && !isFunctionPattern(expected) && actual !== null && typeOf(actual) !== 'undefined'
  );
}

/** No matcher takes both a value and its absence. A field like that can be left out, but an argument or an item cannot. */
function mayBeAnything(value: Pattern): boolean {
  return Array.isArray(value) ? value.some(mayBeAnything) : isMasked(value) && value.type === undefined;
}
