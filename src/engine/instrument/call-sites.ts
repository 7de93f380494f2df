import type { Expression, File, Node } from '@babel/types';
import { callSiteId } from '../../domain/calls/site-id.js';
import {
  dottedName,
  importedNames,
  isMember,
  keyName,
  lineOf,
  rootName,
  spanOf,
  unwrap,
  walk,
  type Span,
} from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import { calleeOf, findLiteralForms } from './literal-forms.js';

/** A call in production code, through which a double may be reached. */
export interface CallSite extends Span {
  id: string;
  file: string;
  line: number;
  /** The function's own name: `charge`. */
  name: string;
  /** The callee as written, without `this`: `gateway.charge`. */
  callee: string;
  isNew: boolean;
  isAnswerUsed: boolean;
  /** The specifier of the import that the callee starts with. */
  importedFrom?: string;
}

/** Bundlers, compilers and the language itself give these a meaning by their spelling. */
const SPELLING_MATTERS = /^(require|eval|module|URL|Worker|SharedWorker|Symbol|stry(MutAct|Cov)_\w+)(\.|$)/;

const CALLEE_KEYS: Record<string, string> = { TaggedTemplateExpression: 'tag', Decorator: 'expression' };

export function findCallSites(
  file: string,
  ast: File,
  isPackage: (specifier: string) => boolean = () => true,
  { frozen, spelled } = findLiteralForms(ast),
): CallSite[] {
  const imports = importedNames(ast);
  const sites: CallSite[] = [];
  walk(ast.program, (node, parents) => {
    if (node.type === 'TSEnumDeclaration' || (parents[1]?.type === 'Decorator' && !t.isDecorator(parents[0])))
      return 'skip';
    // Compilers know a package's decorators by their spelling, so only the project's own are watched.
    const decoratorFrom = node.type === 'Decorator' ? imports.get(rootName(node.expression))?.specifier : undefined;
    if (node.type === 'Decorator' && (decoratorFrom === undefined || isPackage(decoratorFrom))) return 'skip';
    if (frozen.has(node)) return 'skip';
    const callee = calleeOf(node);
    const id = callee && idOf(file, callee);
    if (!callee || !id || !canProbe(callee)) return;
    const name = (isMember(callee) ? keyName(callee.property, callee.computed) : dottedName(callee)) ?? '[…]';
    const written = dottedName(callee) ?? name;
    const importedFrom = imports.get(written.split('.')[0] ?? '')?.specifier;
    if (SPELLING_MATTERS.test(written) || spelled.has(node)) return;
    const isAnswerUsed =
      parents.find(({ type }) => !/^(Await|Unary)Expression$/.test(type))?.type !== 'ExpressionStatement';
    const isNew = node.type === 'NewExpression';
    sites.push({
      id,
      file,
      line: lineOf(node),
      ...spanOf(node),
      name,
      callee: written.replace(/^this\./, ''),
      isNew,
      isAnswerUsed,
      importedFrom,
    });
  });
  return sites;
}

/**
 * Routes each call's callee past the probe: `a.b(x)` becomes `__tddProbe().member(id, a, 'b').b(x)`. The probe hands back
 * what it was given unless that is a double, so the call itself, its `this` and its order of evaluation stay native.
 */
export function probeCalls(file: string, ast: File, sites: CallSite[]): void {
  const wanted = new Set(sites.map(({ id }) => id));
  const calls = new Map<Node, string>();
  walk(ast.program, (node) => {
    const callee = calleeOf(node);
    const id = callee && idOf(file, callee);
    if (id && wanted.has(id)) calls.set(node, id);
  });
  for (const [call, id] of calls) {
    const callee = calleeOf(call) as Expression;
    const probe = (method: string, ...args: Expression[]): Expression =>
      t.callExpression(t.memberExpression(t.callExpression(t.identifier('__tddProbe'), []), t.identifier(method)), [
        t.stringLiteral(id),
        ...args,
      ]);
    const replaceCallee = (probed: Expression): void => {
      Object.assign(call, { [CALLEE_KEYS[call.type] ?? 'callee']: probed });
    };
    if (!isMember(callee) || call.type === 'NewExpression') replaceCallee(probe('callee', callee));
    else if (callee.property.type === 'PrivateName') replaceCallee(probe('bound', t.thisExpression(), callee));
    else {
      const name = keyName(callee.property, callee.computed);
      const key = name === undefined ? t.cloneNode(callee.property) : t.stringLiteral(name);
      replaceCallee({ ...callee, object: probe('member', callee.object, key) });
    }
  }
}

/** Goes by the place of the callee's last name, which Stryker keeps in every mutated copy of the call. */
function idOf(file: string, callee: Node): string | undefined {
  const last = isMember(callee) ? callee.property : callee;
  const place = (last.type === 'PrivateName' ? last.id : last).loc?.end;
  return place && callSiteId(file, place.line, place.column);
}

function canProbe(callee: Node): boolean {
  if (!isMember(callee)) return callee.type === 'Identifier';
  const object = unwrap(callee.object);
  if (callee.property.type === 'PrivateName') return object.type === 'ThisExpression';
  if (callee.computed && callee.property.type !== 'Identifier') return false;
  // Wrapping the left part of an optional chain would stop it from cutting the rest short.
  return !/^(Optional|Super|MetaProperty)/.test(object.type) && !startsWithImportMeta(object);
}

function startsWithImportMeta(node: Node): boolean {
  return isMember(node) ? startsWithImportMeta(node.object) : node.type === 'MetaProperty';
}
