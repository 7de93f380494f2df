import type { Function as FunctionNode, Node } from '@babel/types';
import type { Double } from '../domain/finding.js';
import { combine, NO_EDIT, type Edit } from '../edit/edit.js';
import { deletion, insertion } from '../edit/splices.js';
import type { TracedDouble } from '../findings/doubles.js';
import { t } from '../syntax/babel-types.js';
import { hasNode, isCall, pathTo, rootName, spanOf, unwrap } from '../syntax/tree.js';
import { allowedAnswersAt } from '../types/call-site.js';
import type { Program } from '../types/program.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { usesIn } from './uses.js';
import { setterOf, writtenAnswers } from './written-answers.js';

/** Has a double answer with a promise where the real one does, and at once where it does not. Gives what was done. */
export async function answerOnTime(file: FileUnderRepair, double: Double, program: Program): Promise<string[]> {
  for (const { traced, calls } of usesIn(file).filter((use) => use.traced.double.id === double.id)) {
    const promise = allowedAnswersAt(program, traced.call)?.promise ?? 'either';
    const isAsync = promise === 'always';
    const lies = calls.some(({ answer }) => answer && !answer.threw && answer.promised !== isAsync);
    const edit = promise !== 'either' && lies ? retimed(file, traced, isAsync) : NO_EDIT;
    if (edit.splices.length > 0 && (await file.keepIfPasses(edit, { runsNewCode: !file.clean.doesIo })))
      return [isAsync ? 'made it answer with a promise' : 'made it answer at once'];
  }
  return [];
}

/** Changes each answer of the double, and each function that stands for it, that has the other timing. */
export function retimed(
  { editor, path, style }: Pick<FileUnderRepair, 'editor' | 'path' | 'style'>,
  traced: TracedDouble,
  isAsync: boolean,
): Edit {
  const written = writtenAnswers(editor.ast, path, traced);
  const [from, to] = isAsync ? (['returns', 'resolves'] as const) : (['resolves', 'returns'] as const);
  const setters = written
    .filter(({ how, value }) => how === from && !(value && isPromise(value)))
    .map((answer) => editor.replace(setterOf(answer), style.write.answerMethod(to, answer.isOnce)));

  const [made] = traced.site.file === path ? pathTo(editor.ast, traced.site) : [];
  const functions = [
    made && isCall(made) && traced.site.kind === 'mock' ? made.arguments[0] : made,
    ...written.map(({ how, value }) => (how === 'runs' ? value : undefined)),
  ].filter((node) => t.isFunction(node));
  const splices = functions
    .filter((node) => Boolean(node.async) !== isAsync && canBeRetimed(node))
    .map((node) => {
      const { start } = spanOf(node);
      return isAsync ? insertion(start, 'async ') : deletion(start, start + 'async '.length);
    });
  return combine(...setters, { splices, imports: [] });
}

/** One that awaits must stay async, and one that makes a promise itself needs no keyword. */
function canBeRetimed(node: FunctionNode): boolean {
  const hasModifier = t.isClassMethod(node) && (node.static || node.accessibility || node.override);
  if (node.returnType || node.generator || hasModifier) return false;
  return !hasNode(node.body, (part) => t.isAwaitExpression(part) || isPromise(part));
}

function isPromise(value: Node): boolean {
  const node = unwrap(value);
  return (isCall(node) || t.isNewExpression(node)) && rootName(node.callee) === 'Promise';
}
