// Calls whose values agree: what one stores, the next asks for.
import type { Field, Shape } from '../explore/plan.js';
import { givenOf, isId, sampleOf, usualOf, type Samples } from './samples.js';
import type { Method, Step } from './types.js';

/** A text or a number that a call was given or gave, and the code for it. */
export interface Leaf {
  name: string;
  shape: Shape;
  code: string;
}

export interface Call extends Step {
  given: Leaf[];
  /** What only its result tells, such as a new id. */
  made: Leaf[];
}

export interface Variant {
  /** The number of the sample for all that nothing else decides. */
  nth?: number;
  /** The earlier call whose item this one is about. */
  on?: Call;
  /** Code for the values of these names. */
  fixed?: Record<string, string>;
  variable?: string;
}

const KEY = /^(_?id|uuid|key|slug|sku|code|token)$/i;

export function callOf(samples: Samples, method: Method, { nth = 0, on, fixed = {}, variable }: Variant = {}): Call {
  const given: Leaf[] = [];
  const isLookup = method.role === 'read' || method.role === 'remove';
  const params = method.params.filter(({ isOptional, name }) => !isOptional || Object.hasOwn(fixed, name));
  const args = params.map((param, index) =>
    samples.write(param.name, param.shape, (name, shape) => {
      const isFirstArgument = index === 0 && given.length === 0 && !('fields' in usualOf(param.shape));
      const mayLink = on && (isLookup || isFirstArgument || KEY.test(name) || isId(name));
      const linked = mayLink ? linkTo(on, method, name, shape, isFirstArgument) : undefined;
      const isPaging = /^(offset|skip)$/i.test(name) && shape.kind === 'number';
      const own = Object.hasOwn(fixed, name) ? fixed[name] : undefined;
      const code = own ?? linked ?? (isPaging ? '0' : sampleOf(name, shape, nth));
      given.push({ name, shape, code });
      return code;
    }),
  );
  const made = variable && method.result ? leavesOf(variable, method.result, 0) : [];
  const isNew = ({ name, code }: Leaf): boolean =>
    code.split('.').length > 2 || !given.some((leaf) => leaf.name === name);
  return { method, args, variable, given, made: made.filter(isNew) };
}

/** What tells a stored item from another: its id, or else the first thing that it was given. */
export function keyOf({ given, made, args }: Call): Leaf | undefined {
  const named = given.find(({ name }) => KEY.test(name));
  if (named || made.some(({ name }) => isId(name))) return named;
  return given.length > 1 && (args.length > 1 || given[0]?.shape.kind === 'string') ? given[0] : undefined;
}

/** The value of `earlier` that a parameter most likely means. */
function linkTo(earlier: Call, method: Method, name: string, shape: Shape, isFirst: boolean): string | undefined {
  const leaves = [...earlier.given, ...earlier.made].filter((leaf) => leaf.shape.kind === shape.kind);
  const plain = (text: string): string => text.replaceAll('_', '').toLowerCase();
  const find = (test: (leaf: string) => boolean): Leaf | undefined => leaves.find((leaf) => test(plain(leaf.name)));
  const key = keyOf(earlier);
  const isKeyLike = KEY.test(name) || isId(name);
  const found =
    find((leaf) => leaf === plain(name)) ??
    // `sessionId` means `created.session.id`.
    leaves.find(
      (leaf) => earlier.made.includes(leaf) && plain(leaf.code.split('.').slice(1).join('')) === plain(name),
    ) ??
    (isFirst ? find((leaf) => plain(method.name).endsWith(`by${leaf}`)) : undefined) ??
    (isKeyLike ? leaves.find((leaf) => KEY.test(leaf.name)) : undefined) ??
    (isFirst && (isKeyLike || shape.kind === 'string') ? leaves.find((leaf) => leaf === key) : undefined);
  return found?.code;
}

function leavesOf(code: string, shape: Shape, depth: number, name = 'id'): Leaf[] {
  const usual = usualOf(shape);
  if (usual.kind === 'string' || usual.kind === 'number') return [{ name, shape: usual, code }];
  const fields: Field[] = usual.kind === 'object' ? givenOf(usual.fields) : usual.kind === 'instance' ? usual.args : [];
  const holder = shape.kind === 'union' ? `${code}!` : code;
  return fields
    .filter((field) => depth < 2 && /^[A-Za-z_$][\w$]*$/.test(field.name))
    .flatMap((field) => leavesOf(`${holder}.${field.name}`, field.shape, depth + 1, field.name));
}
