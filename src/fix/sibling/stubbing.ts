// How a copy of a test has the double give another answer.
import type { Node } from '@babel/types';
import type { DoubleCall } from '../../domain/calls/call.js';
import { maskPrivate, privateTextIn } from '../../domain/calls/privacy.js';
import type { Pattern } from '../../domain/calls/pattern.js';
import { quote, renderValue } from '../../domain/calls/render.js';
import { combine, importing, NO_EDIT, type Edit } from '../../edit/edit.js';
import { withValueAt } from '../../findings/missing-answers.js';
import type { DoubleUse } from '../../findings/observations.js';
import { isLiteral, stubFor, type Stub } from '../../findings/pinned-stub.js';
import type { OtherAnswer } from '../../runtime/protocol.js';
import { t } from '../../syntax/babel-types.js';
import { answersInTurn } from '../../syntax/writing/answers-in-turn.js';
import { scopesOf } from '../../syntax/scopes.js';
import { findActiveTests, isHookOfEachTest, type WrittenBlock } from '../../syntax/test-blocks.js';
import { contains, pathTo, spanOf } from '../../syntax/tree.js';
import { waysToAccess } from '../double-access.js';
import type { FileUnderRepair } from '../file-under-repair.js';
import { canBeRepeated, setterOf, writtenAnswers, type WrittenAnswer } from '../written-answers.js';
import type { Act } from './act.js';
import { castOf, changeWritten, literalPartOf, spreadWith } from './answer-code.js';

/** An answer that a double does not give at one call in production code. */
export interface MissingAnswer {
  use: DoubleUse;
  experiment: Pick<OtherAnswer, 'delivery' | 'path' | 'value' | 'response'>;
}

export interface Stubbing {
  /** What it changes in the copied set-up. The original test keeps its own. */
  inCopy: Edit;
  /** What it changes elsewhere in the file. */
  edit: Edit;
  /** Statements between the set-up and the act. */
  lines: string[];
}

/** A longer answer is easier to derive from the usual one than to read. */
const LONGEST_LITERAL = 120;
const MOST_ANSWERS_IN_A_ROW = 4;

/** Spellings of one stubbing, from the plainest to the one that any type allows. `call` is the test's call to the double. */
export function stubbingsFor(
  file: FileUnderRepair,
  missing: MissingAnswer,
  { test, act, call }: { test: WrittenBlock; act: Act; call: DoubleCall },
): Stubbing[] {
  const { editor, style } = file;
  const { traced } = missing.use;
  const ways = waysToAccess(file, test, traced);
  const names = ways.map(({ expression }) => expression);
  const written = writtenAnswers(editor.ast, file.path, traced, names);
  const isCopied = ({ call }: WrittenAnswer): boolean => act.setUp.some((part) => contains(spanOf(part), spanOf(call)));
  const inForce = written.filter(
    (answer) => isCopied(answer) || scopesOf(editor.ast).isInForce(answer.call, act.expression),
  );
  const calls = callsToDouble(file, call);
  const position = calls.indexOf(call);
  const queue = inForce.filter(({ isOnce }) => isOnce);
  const usual = queue[position] ?? inForce.findLast(({ isOnce }) => !isOnce);
  const answer = answerCode(file, missing, call, usual);
  if (!answer) return [];

  const { how, fromRxjs: name } = answer;
  const imports = name ? importing({ local: name, name, specifier: 'rxjs', isType: false, isPackage: true }) : NO_EDIT;
  const castsFor = (value: string): string[] => {
    if (!style.isTypeScript || how === 'throws') return [value];
    const cast = written.map((other) => (other.value ? castOf(other.value, (node) => editor.textOf(node)) : ''));
    const own = missing.experiment.value === undefined ? undefined : cast.find((text) => text && !value.endsWith(text));
    return [value, ...(own ? [value + own] : []), `${value} as never`];
  };

  // Where the test gives the answer itself, the copy gives the other one in its place.
  if (usual?.value && isCopied(usual) && how !== 'throws' && !answer.needsUsual) {
    // Code that tries again would never end if it got the new answer each time.
    const isOnce = usual.isOnce || calls.length === 1;
    const setter = editor.replace(setterOf(usual), style.write.answerMethod(how, isOnce));
    const given = usual.value;
    // Such an answer is a function, where the others are a method and a value.
    const anew = (value: string): Edit =>
      editor.replace(usual.call, style.write.answer(editor.textOf(usual.mock), { how, value, isOnce, call: position }));
    return castsFor(answer.value).map((value) => ({
      inCopy: style.write.answersStandAlone ? anew(value) : combine(setter, editor.replace(given, value)),
      edit: imports,
      lines: [],
    }));
  }

  const isRenewed =
    isMadeForEachTest(file, missing.use) || inForce.some((other) => !other.isOnce && isInHook(file, other.call));
  const isOnce = calls.length === 1 || !isRenewed;
  const earlier = isOnce ? calls.slice(queue.length, position) : [];
  const key = isRenewed && how === 'returns' && !answer.needsUsual ? keyOf(call, calls) : undefined;
  if (key === undefined && earlier.length >= MOST_ANSWERS_IN_A_ROW) return [];
  const spelled = [...inForce, ...written].find(
    ({ name, mock }) => name && isNameable(file, name, test) && canBeRepeated(mock, style.write),
  );
  const mocks = [
    ...(spelled ? [{ code: parenthesized(file, spelled.mock), name: spelled.name, edit: NO_EDIT }] : []),
    ...ways
      .slice(0, 1)
      .flatMap(({ expression, edit }) =>
        [
          ...(style.isTypeScript && traced.site.kind !== 'mock' ? [] : [expression]),
          ...(style.isTypeScript ? [style.write.asMock(expression)] : []),
        ].map((code) => ({ code, name: expression, edit })),
      ),
  ];
  const stubbings = mocks.map(({ code, name = code, edit }) => {
    const first = answer.needsUsual ? [`const usual = ${how === 'resolves' ? 'await ' : ''}${name}();`] : [];
    const queued = earlier.map((other) => ({
      how: other.answer?.promised ? ('resolves' as const) : ('returns' as const),
      value: answer.needsUsual ? 'usual' : (literalPartOf(recordedAnswer(file, other) ?? null) ?? 'undefined'),
      isOnce,
      call: calls.indexOf(other),
    }));
    return castsFor(answer.value).map((value) => ({
      inCopy: edit,
      edit: combine(edit, imports),
      lines:
        key === undefined
          ? [...first, ...answersInTurn(style.write, code, [...queued, { how, value, isOnce, call: position }])]
          : style.write.answerForKey(code, quote(key), value),
    }));
  });
  return [...stubbings.flatMap((spellings) => spellings.slice(0, -1)), ...stubbings.flatMap((all) => all.slice(-1))];
}

/** `needsUsual` says that the code derives it from a variable `usual`, which holds what the double answers by itself. */
function answerCode(
  file: FileUnderRepair,
  { experiment }: MissingAnswer,
  call: DoubleCall,
  written: WrittenAnswer | undefined,
): (Stub & { needsUsual?: boolean }) | undefined {
  const { path, value, response, delivery } = experiment;
  const stubOf = (answer?: Pattern): Stub | undefined => stubFor(experiment, answer, () => true);
  if (value === undefined || response) return stubOf();
  const [recorded, changed] = [recordedAnswer(file, call), literalPartOf(value) ?? '{}'];
  const whole = withValueAt(delivery === 'observable' ? undefined : recorded, path, value);
  if (delivery === 'observable') return stubOf(whole);

  const how = delivery === 'promise' ? 'resolves' : 'returns';
  if (path.length === 0) return { how, value: changed };
  const isPlain = written?.how === 'resolves' || (written?.how === 'returns' && !call.answer?.promised);
  if (written?.value && isPlain)
    return { how, value: changeWritten(written.value, path, changed, (node) => file.editor.textOf(node)) };
  const isShort = isLiteral(whole) && renderValue(whole, Infinity).length <= LONGEST_LITERAL;
  if (!isShort && call.args.length === 0) return { how, value: spreadWith('usual', path, changed), needsUsual: true };
  return { how, value: literalPartOf(whole) ?? '{}' };
}

function recordedAnswer({ mutated }: FileUnderRepair, { answer }: DoubleCall): Pattern | undefined {
  if (answer?.value === undefined || answer.threw) return undefined;
  return maskPrivate(answer.value, privateTextIn([mutated.project.root, mutated.snapshot.tree], process.env));
}

/** The calls that the same double got in the same test, from anywhere in production code. */
function callsToDouble({ clean, mutated }: FileUnderRepair, call: DoubleCall): DoubleCall[] {
  const nameAt = ({ from }: DoubleCall): string | undefined => mutated.callSites.get(from)?.name;
  return clean.first.calls.filter(
    (other) => other.test === call.test && other.site === call.site && nameAt(other) === nameAt(call),
  );
}

/** The name that a call looks up, where the double is asked for others too, as a configuration is. */
function keyOf({ args: [key] }: DoubleCall, calls: DoubleCall[]): string | undefined {
  return typeof key === 'string' && calls.some(({ args }) => args[0] !== key) ? key : undefined;
}

/** A lasting answer of such a double ends with the test. */
function isMadeForEachTest(file: FileUnderRepair, { traced: { site } }: DoubleUse): boolean {
  if (site.file !== file.path || site.specifier !== undefined || site.kind === 'spy') return false;
  const holders = pathTo(file.editor.ast, site).slice(1);
  const index = holders.findIndex((node) => t.isFunction(node));
  const taker = holders[index + 1];
  if (index < 0 || !taker) return false;
  return (
    !t.isCallExpression(taker) ||
    isHookOfEachTest(taker) ||
    findActiveTests(file.editor.ast).some(({ call }) => call === taker)
  );
}

function isInHook({ editor }: FileUnderRepair, node: Node): boolean {
  return pathTo(editor.ast, spanOf(node)).some(isHookOfEachTest);
}

function isNameable({ editor }: FileUnderRepair, name: string, test: WrittenBlock): boolean {
  const [variable = ''] = name.split('.');
  return variable in globalThis || scopesOf(editor.ast).isInScope(variable, test.callback?.body ?? test.title);
}

function parenthesized({ editor }: FileUnderRepair, mock: Node): string {
  return mock.extra?.['parenthesized'] ? `(${editor.textOf(mock)})` : editor.textOf(mock);
}
