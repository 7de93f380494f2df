// Values that pass the project's validation: zod, joi and yup chains, and class-validator's decorators.
import { ts } from '@ts-morph/common';
import { uniqueBy } from '../../domain/collections.js';
import { calleeName, findAll, importOf } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { samplesOf } from './regex-samples.js';
import { numbersFor, stringsFor, UUID } from '../explore/samples.js';

type Valid = [name: string, value: string | number];
/** The arguments of each rule, by its name in lower case and without `Is`: `@IsEmail()` and `.email()` are one rule. */
type Rules = Map<string, readonly ts.Expression[]>;

const LIBRARY = /^(zod|joi|@hapi\/joi|yup|celebrate|class-validator|nestjs-zod)(\/|$)/;
const NO_LITERALS = { strings: [], numbers: [], lengths: [] };
const FORMATS: [rule: RegExp, value: string][] = [
  [/^email$/, 'ada@example.com'],
  [/^(uuid(v4)?|guid)$/, UUID],
  [/^ur[il]$/, 'https://example.com/docs'],
  [/^(datetime|isodate|datestring|iso8601)$/, '2024-01-10T09:00:00.000Z'],
  [/^(mongoid|hex)$/, '65a1f0c2e4b0a1b2c3d4e5f6'],
  [/^cuid2?$/, 'clr8x2k4p0000a1b2c3d4e5f6'],
  [/^ulid$/, '01HM6Q8Z3V5T7W9X1Y2A4B6C8D'],
  [/^ip(v4)?$/, '192.0.2.1'],
  [/^(e164|phonenumber|mobilephone)$/, '+12025550123'],
  [/^numberstring$/, '42'],
  [/^alphanum(eric)?$/, 'ada1815'],
  [/^strongpassword$/, 'S3cret-pass!'],
];

const known = new WeakMap<ts.SourceFile, Valid[]>();

/** From the schemas in the files of this code and in those that its first file imports. The nearest one counts. */
export function validValuesNear(program: Program, code: readonly ts.Node[]): Valid[] {
  const own = code.map((node) => node.getSourceFile());
  const imported = (own[0]?.statements ?? [])
    .filter(ts.isImportDeclaration)
    .flatMap((statement) => findAll(statement, ts.isIdentifier))
    .flatMap((name) => program.symbolAt(name)?.declarations ?? [])
    .filter((node) => program.isReadable(node))
    .map((node) => node.getSourceFile());
  const values = [...new Set([...own, ...imported])].flatMap((file) => {
    if (!known.has(file)) known.set(file, validValuesIn(program, file));
    return known.get(file) ?? [];
  });
  return uniqueBy(values, ([name, value]) => `${name} ${typeof value}`);
}

function validValuesIn(program: Program, file: ts.SourceFile): Valid[] {
  const rulesOf = (expressions: ts.Expression[]): Rules =>
    new Map(expressions.flatMap((expression) => rulesInChain(program, expression)));
  const chains = findAll(file, ts.isPropertyAssignment).map(
    (node) => [node.name, rulesOf([node.initializer])] as const,
  );
  const decorated = findAll(file, ts.isPropertyDeclaration).map(
    (node) => [node.name, rulesOf((ts.getDecorators(node) ?? []).map(({ expression }) => expression))] as const,
  );
  return [...chains, ...decorated].flatMap(([key, rules]) => {
    if (rules.size === 0 || rules.has('array') || !(ts.isIdentifier(key) || ts.isStringLiteral(key))) return [];
    const isNumber = rules.has('number') || rules.has('int');
    const value = isNumber ? numberFor(program, key.text, rules) : textFor(program, key.text, rules);
    return value === undefined ? [] : [[key.text, value] satisfies Valid];
  });
}

function rulesInChain(program: Program, expression: ts.Expression): [string, readonly ts.Expression[]][] {
  const rules: [string, readonly ts.Expression[]][] = [];
  let node = expression;
  for (; ts.isCallExpression(node) || ts.isPropertyAccessExpression(node); node = node.expression)
    if (ts.isCallExpression(node))
      rules.push([(calleeName(node)?.text ?? '').replace(/^Is/, '').toLowerCase(), node.arguments]);
  const isSchema = rules.length > 0 && ts.isIdentifier(node) && LIBRARY.test(importOf(program, node)?.specifier ?? '');
  return isSchema ? rules : [];
}

/** Nothing where the usual value passes as it is. */
function textFor(program: Program, name: string, rules: Rules): string | undefined {
  const format = FORMATS.find(([pattern]) => [...rules.keys()].some((rule) => pattern.test(rule)));
  if (format) return format[1];
  const allowed = argumentOf(rules, 'enum', 'nativeenum', 'valid', 'oneof', 'in', 'literal', 'equals');
  const member = allowed && firstMember(program, allowed);
  if (typeof member === 'string') return member;

  const [usual = ''] = stringsFor(name, 0, NO_LITERALS);
  const pattern = argumentOf(rules, 'regex', 'pattern', 'matches');
  if (pattern && ts.isRegularExpressionLiteral(pattern)) {
    const source = pattern.text.slice(1, pattern.text.lastIndexOf('/'));
    const samples = samplesOf(source);
    return samples.length > 0 ? [usual, ...samples].find((text) => new RegExp(source).test(text)) : undefined;
  }
  const least = numberIn(program, argumentOf(rules, 'min', 'minlength', 'length')) ?? 0;
  const most = numberIn(program, argumentOf(rules, 'max', 'maxlength') ?? rules.get('length')?.at(-1));
  const fitted = usual.padEnd(Math.min(least, 300), 'x').slice(0, most);
  return fitted === usual ? undefined : fitted;
}

function numberFor(program: Program, name: string, rules: Rules): number {
  const bound = (...names: string[]): number | undefined => numberIn(program, argumentOf(rules, ...names));
  const least = bound('min', 'gte') ?? (bound('gt', 'greater', 'morethan') ?? -Infinity) + 1;
  const most = bound('max', 'lte') ?? (bound('lt', 'less', 'lessthan') ?? Infinity) - 1;
  return Math.min(Math.max(numbersFor(name, 0, NO_LITERALS)[0] ?? 1, least), most);
}

function argumentOf(rules: Rules, ...names: string[]): ts.Expression | undefined {
  return names.map((name) => rules.get(name)?.[0]).find(Boolean);
}

function numberIn({ checker }: Program, node: ts.Expression | undefined): number | undefined {
  const type = node && checker.getTypeAtLocation(node);
  return type?.isNumberLiteral() ? type.value : undefined;
}

/** The first value of a list or an enum, or the value itself. */
function firstMember(program: Program, node: ts.Expression): unknown {
  const { checker } = program;
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isArrayLiteralExpression(node)) return node.elements[0] && firstMember(program, node.elements[0]);
  const type = checker.getTypeAtLocation(node);
  const [first] = type.isLiteral() ? [] : type.getProperties();
  const member = first ? checker.getTypeOfSymbol(first) : type;
  return member.isLiteral() ? member.value : undefined;
}
