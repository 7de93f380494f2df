// The packages whose function loads a module, most of them with stand-ins for what that module imports.
import path from 'node:path';
import type { File, Node } from '@babel/types';
import { importedNames, isCall, keyName, rootName, unwrap } from '../tree.js';
import type { MockDialect } from './dialect.js';

export const LOADER_PACKAGES = ['proxyquire', 'esmock', 'rewire', 'rewiremock', 'rewiremock/node', 'import-fresh'];
/** What a loader is called where a helper or a global supplies it. */
export const LOADER_NAME = /proxyquire|esmock|^rewire(mock)?$/i;

export const moduleLoaders: MockDialect = { modules: ['proxyquire', 'esmock'], readCall: () => undefined };

/**
 * The module that a node stands in for, as the test file would name it: `./mail` in `proxyquire(subject, { './mail': … })`.
 * `parents` runs from the nearest outward.
 */
export function stubbedSpecifier(parents: readonly Node[], file: File): string | undefined {
  for (const [depth, property] of parents.entries()) {
    const call = parents[depth + 2];
    if (property.type !== 'ObjectProperty' || !call || !isCall(call) || !call.arguments[0]) continue;
    const name = rootName(call);
    const loader = /proxyquire|esmock/i.exec(`${name} ${importedNames(file).get(name)?.specifier}`)?.[0].toLowerCase();
    const key = keyName(property.key, property.computed);
    if (!loader || key === undefined) continue;
    if (loader === 'esmock' || !key.startsWith('.')) return key;
    // proxyquire takes each path as the subject writes it.
    const subject = unwrap(call.arguments[0]);
    if (subject.type !== 'StringLiteral') return undefined;
    const joined = path.posix.join(path.posix.dirname(subject.value), key);
    return joined.startsWith('.') ? joined : `./${joined}`;
  }
  return undefined;
}
