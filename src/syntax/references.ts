// Tells the names that use a variable or a type from those that declare one or name a property.
import type { Identifier, JSXIdentifier, Node } from '@babel/types';
import { t } from './babel-types.js';

export type Reference = Identifier | JSXIdentifier;

/** `parents` runs from the nearest outward. Assigning to a variable counts as a use. */
export function isReference(node: Node, parents: readonly Node[]): node is Reference {
  const [parent, grandparent] = parents;
  if (!parent) return false;
  if (node.type === 'JSXIdentifier') return isComponentName(node, parent);
  if (node.type !== 'Identifier' || isLabelInType(node, parent)) return false;
  return isAssignedTo(node, parents) || t.isReferenced(node, parent, grandparent);
}

/** Whether a reference with these parents is gone once the types are stripped. */
export function isInType(parents: readonly Node[]): boolean {
  return parents.some((parent) => t.isTSType(parent) || t.isTSInterfaceDeclaration(parent));
}

function isComponentName(node: JSXIdentifier, parent: Node): boolean {
  if (parent.type === 'JSXMemberExpression') return parent.object === node;
  return parent.type === 'JSXOpeningElement' && !t.react.isCompatTag(node.name);
}

/** Babel takes these for references: the names of a signature's parameters, of members, and of what is declared. */
function isLabelInType(node: Identifier, parent: Node): boolean {
  if (parent.type === 'TSQualifiedName') return parent.right === node;
  if (parent.type === 'TSImportType') return parent.qualifier === node;
  if (parent.type === 'TSNamedTupleMember') return parent.label === node;
  if (parent.type === 'TSParameterProperty' || parent.type === 'TSTypePredicate') return true;
  if (!parent.type.startsWith('TS')) return false;
  const { id, key, computed, parameters = [], params = [] } = parent as Signature;
  return id === node || (key === node && !computed) || [...parameters, ...params].includes(node);
}

interface Signature {
  id?: Node;
  key?: Node;
  computed?: boolean;
  parameters?: Node[];
  params?: Node[];
}

function isAssignedTo(node: Identifier, parents: readonly Node[]): boolean {
  const holder = parents.find(
    (parent) => !t.isPattern(parent) && !t.isObjectProperty(parent) && !t.isRestElement(parent),
  );
  return t.isAssignmentExpression(holder) && t.getBindingIdentifiers(holder.left)[node.name] === node;
}
