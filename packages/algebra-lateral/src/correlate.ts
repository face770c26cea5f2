import type * as RDF from '@rdfjs/types';
import type { Operation, Project } from './algebra';
import { freshVariables } from './build';
import { allVariables, isAnonymous, visibleVariables, visitScopes } from './scope';
import type { Clause } from './seal';
import { mapChildren, renameVariables } from './traverse';

/** For each sub-select in a right side, the names of left variables that it uses without projecting them. */
export function hiddenLeftVariables(root: Operation): Map<Project, string[]> {
  const found = new Map<Project, string[]>();
  visitScopes(root, (operation, injected) => {
    if (operation.type === 'project') {
      const projected = visibleVariables(operation);
      const hidden = [...visibleVariables(operation.input)].filter(name => !projected.has(name) && injected(name));
      if (hidden.length > 0) {
        found.set(operation, hidden);
      }
    }
  });
  return found;
}

/** Gives each variable that a sub-select hides a name of its own, so that equal names mean one variable. */
function renameHidden(root: Operation, names: Map<string, string>): Operation {
  const fresh = freshVariables(allVariables(root));
  function walk(operation: Operation, rename: (variable: RDF.Variable) => RDF.Variable, top: boolean): Operation {
    let inner = rename;
    if (operation.type === 'project' && !top) {
      const renamed = new Map([...operation.variables, ...operation.admits ?? []].map(variable => [variable.value, rename(variable)]));
      inner = (variable) => {
        if (!renamed.has(variable.value)) {
          const own = isAnonymous(variable.value) ? variable : fresh(variable.value);
          renamed.set(variable.value, own);
          names.set(own.value, variable.value);
        }
        return renamed.get(variable.value)!;
      };
    }
    const stillTop = top && ['from', 'slice', 'distinct', 'reduced'].includes(operation.type);
    return mapChildren(renameVariables(operation, rename), child => walk(child, inner, stillTop));
  }
  return walk(root, variable => variable, true);
}

/** Renames hidden variables, and notes on each lateral node which variables correlate its right side. */
export function correlate(clause: Clause): Clause {
  const names = new Map<string, string>();
  const root = renameHidden(clause.pattern, names);
  const parents = new Map<Operation, Operation & { type: 'lateral' }>();
  visitScopes(root, (operation, injected) => {
    const parent = parents.get(operation);
    if (parent) {
      parent.correlated = [...visibleVariables(operation)].filter(injected);
    }
    if (operation.type === 'lateral') {
      parents.set(operation.input[1], operation);
    }
  });
  return { ...clause, pattern: root, names: Object.fromEntries(names) };
}
