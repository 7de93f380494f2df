// Sinon's functions are called on the library itself, on a sandbox under any name, or by themselves.
import type { File, Node } from '@babel/types';
import { dottedName, importedNames, isCall, isMember, lastName, unwrap, walk } from '../../tree.js';

const USUAL_HOLDER = /(^|\.)(sinon|\w*sandbox)$/i;
const MAKES_SANDBOX = /(^|\.)(createSandbox|sandbox\.create)$/;

interface Names {
  holders: Set<string>;
  /** The export that each local name stands for. */
  functions: Map<string, string>;
}

const namesByFile = new WeakMap<File, Names>();

/** Which of Sinon's functions the callee is: `stub` or `fake.returns`. Without `file`, only the usual names are known. */
export function sinonFunctionOf(callee: Node, file?: File): string | undefined {
  const node = unwrap(callee);
  if (node.type === 'Identifier') return file && namesIn(file).functions.get(node.name);
  if (!isMember(node)) return undefined;
  if (isSandbox(node.object, file)) return lastName(node);
  return sinonFunctionOf(node.object, file) === 'fake' ? `fake.${lastName(node)}` : undefined;
}

function isSandbox(holder: Node, file: File | undefined): boolean {
  const name = dottedName(holder);
  if (name === undefined) return makesSandbox(holder);
  return USUAL_HOLDER.test(name) || (file !== undefined && namesIn(file).holders.has(name));
}

function makesSandbox(value: Node): boolean {
  const node = unwrap(value);
  return isCall(node) && MAKES_SANDBOX.test(dottedName(node.callee) ?? '');
}

function namesIn(file: File): Names {
  const known = namesByFile.get(file);
  if (known) return known;
  const names: Names = { holders: new Set(), functions: new Map() };
  namesByFile.set(file, names);
  for (const [local, { specifier, name }] of importedNames(file)) {
    if (specifier !== 'sinon') continue;
    if (name === '*' || name === 'default') names.holders.add(local);
    else names.functions.set(local, name);
  }
  const note = (target: Node, value: Node | null | undefined): void => {
    if (!value || !isSandbox(value, file)) return;
    names.holders.add(dottedName(target) ?? '');
    for (const property of target.type === 'ObjectPattern' ? target.properties : []) {
      if (property.type === 'ObjectProperty')
        names.functions.set(dottedName(property.value) ?? '', dottedName(property.key) ?? '');
    }
  };
  walk(file.program, (node) => {
    if (node.type === 'VariableDeclarator') note(node.id, node.init);
    if (node.type === 'AssignmentExpression') note(node.left, node.right);
  });
  return names;
}
