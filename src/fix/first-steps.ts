// Takes the steps that the advice asks for before a test can name a double.
import { combine, importing, NO_EDIT, type Edit } from '../edit/edit.js';
import type { FirstStep } from '../findings/first-step.js';
import type { TestPlace } from '../findings/name-in-test.js';
import { receiversOf, resultOf } from '../findings/set-up-results.js';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { contains, pathTo, spanOf, unwrap } from '../syntax/tree.js';
import type { DoubleAccess } from './access.js';
import type { FileUnderRepair } from './file-under-repair.js';

type Step<Is> = Extract<FirstStep, { is: Is }>;

/** Nothing for a step in another file. A variable that is out of scope is left to `keepInVariable`. */
export function takeStep(
  file: FileUnderRepair,
  place: TestPlace,
  expression: string,
  step: FirstStep,
): DoubleAccess | undefined {
  if (step.is === 'import') return byImporting(file, place, expression, step);
  if (step.is !== 'return' && step.is !== 'take') return undefined;

  const { editor } = file;
  const returning = step.is === 'return' ? returnFromSetUp(file, step) : NO_EDIT;
  const [receiver] = receiversOf(step.setUpName, editor.ast, place.body);
  if (!returning || !receiver) return undefined;
  if (t.isIdentifier(receiver)) return { expression: `${receiver.name}.${expression}`, edit: returning };
  if (!t.isObjectPattern(receiver) || !contains(spanOf(place.body), spanOf(receiver))) return undefined;
  return { expression, edit: combine(returning, editor.addDestructuredName(receiver, step.variable)) };
}

function byImporting(
  { mutated, style, editor, path }: FileUnderRepair,
  { body }: TestPlace,
  expression: string,
  { local, name, module }: Step<'import'>,
): DoubleAccess | undefined {
  // Where mocks are not hoisted, a new import statement would get the real module.
  if (style.modules === 'esm-unhoisted' || scopesOf(editor.ast).isInScope(local, body)) return undefined;
  const specifier = mutated.project.files.includes(module) ? style.specifierOf(module, path) : module;
  const edit = importing({ local, name, specifier, isType: false, isPackage: !specifier.startsWith('.') });
  return { expression, edit };
}

function returnFromSetUp({ editor }: FileUnderRepair, { setUp, variable }: Step<'return'>): Edit | undefined {
  const result = resultOf(setUp);
  const object = result && unwrap(result);
  const isInThisFile = pathTo(editor.ast, spanOf(setUp)).includes(setUp);
  return isInThisFile && t.isObjectExpression(object) ? editor.addFirstProperty(object, variable) : undefined;
}
