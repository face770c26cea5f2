// Converts our algebra for those who only know standard SPARQL: Comunica's actors, and endpoints.
import type { Operation } from './algebra';
import { freshVariables } from './build';
import { allVariables, isAnonymous } from './scope';
import { unseal } from './seal';
import { mapChildren, renameVariables, withQuadPatterns } from './traverse';

/** Unseals a query and replaces each LATERAL by a join. The result has other answers, and only serves actors that look for patterns. */
export function withoutLateral(query: Operation): Operation {
  function walk(operation: Operation): Operation {
    const node = mapChildren(operation, walk);
    return node.type === 'lateral' ? { type: 'join', input: node.input } : node;
  }
  return withQuadPatterns(walk(unseal(query)));
}

/** An operation in which some variables were renamed. */
export interface RenamedOperation {
  operation: Operation;
  /** Maps a variable's original name to its name in `operation`. */
  nameOf: (name: string) => string;
}

/** Gives the anonymous variables, which stand for blank nodes, names such as `?blank_1`, so that a query text can select them. */
export function withLegalNames(root: Operation): RenamedOperation {
  const names = allVariables(root);
  const fresh = freshVariables(new Set(names));
  const renamed = new Map([...names].filter(isAnonymous).map(name => [name, fresh('blank')]));
  const walk = (operation: Operation): Operation =>
    renameVariables(mapChildren(operation, walk), variable => renamed.get(variable.value) ?? variable);
  return { operation: renamed.size > 0 ? walk(root) : root, nameOf: name => renamed.get(name)?.value ?? name };
}
