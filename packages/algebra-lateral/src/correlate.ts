// Renames hidden variables, so that one name means one variable, and finds the correlated variables of each LATERAL.
import type * as RDF from '@rdfjs/types';
import type { Group, Lateral, Operation, Project } from './algebra';
import { freshVariables } from './build';
import { allVariables, injectableVariables, inScope, isAnonymous, visibleVariables, visitScopes } from './scope';
import type { SealedClause } from './seal';
import { mapChildren, renameVariables } from './traverse';

/** For each sub-select in a right side, the names of left variables that it uses without projecting them. */
export function hiddenLeftVariables(root: Operation): Map<Project, string[]> {
  const found = new Map<Project, string[]>();
  visitScopes(root, (operation, isInjected) => {
    if (operation.type === 'project') {
      const projected = visibleVariables(operation);
      const hidden = [...visibleVariables(operation.input)].filter(name => !projected.has(name) && isInjected(name));
      if (hidden.length > 0) {
        found.set(operation, hidden);
      }
    }
  });
  return found;
}

type Rename = (variable: RDF.Variable) => RDF.Variable;

/** The operations that can stand above the projection of the outermost SELECT. That projection is no sub-select, and hides nothing. */
const SELECT_MODIFIERS = new Set(['from', 'slice', 'distinct', 'reduced']);

/**
 * Collects the names that a SELECT assigns after its grouping, with `AS` or a trailing VALUES, on the way down to its `group`.
 * Given the names that are assigned `above` an operation, it returns those that are assigned above the operation's children.
 */
function assignedAfterGrouping(operation: Operation, above: string[]): string[] {
  switch (operation.type) {
    case 'extend':
      return [...above, operation.variable.value];
    case 'join':
      return [...above, ...operation.input.flatMap(operand => operand.type === 'values' ? [...inScope(operand)] : [])];
    default:
      return operation.type === 'filter' || operation.type === 'orderby' ? above : [];
  }
}

/**
 * Gives each distinct variable a name of its own, so that in all later passes equal names mean one variable.
 * A sub-select hides the variables that it does not project. A GROUP BY hides those that are no keys, so that
 * `SELECT (SUM(?v) AS ?v) { ?k :v ?v }` becomes `SELECT (SUM(?v_1) AS ?v) { ?k :v ?v_1 }`.
 *
 * @param originalNames Is filled with the name in the query text for each new name.
 */
function renameHidden(root: Operation, originalNames: Map<string, string>): Operation {
  const fresh = freshVariables(allVariables(root));

  /** The renaming inside a scope: a hidden variable gets a fresh name, and any other the name that it has outside. */
  function renamerHiding(isHidden: (name: string) => boolean, outer: Rename): Rename {
    const renamed = new Map<string, RDF.Variable>();
    return (variable) => {
      const name = variable.value;
      if (!isHidden(name)) {
        return outer(variable);
      }
      if (!renamed.has(name)) {
        renamed.set(name, isAnonymous(name) ? variable : fresh(name));
        originalNames.set(renamed.get(name)!.value, name);
      }
      return renamed.get(name)!;
    };
  }

  function walk(operation: Operation, rename: Rename, isOutermost: boolean, assigned: string[]): Operation {
    if (operation.type === 'group') {
      const aliases = new Set([...assigned, ...operation.aggregates.map(({ variable }) => variable.value)]);
      operation.variables.forEach(key => aliases.delete(key.value));
      const inner = renamerHiding(name => aliases.has(name), rename);
      const group = mapChildren(renameVariables(operation, inner), child => walk(child, inner, false, [])) as Group;
      // The argument of an aggregate is inside the grouping, and its result is outside.
      const results = operation.aggregates.map(({ variable }) => rename(variable));
      return { ...group, aggregates: group.aggregates.map((each, position) => ({ ...each, variable: results[position] })) };
    }
    const admitted = operation.type === 'project' && !isOutermost ? new Set(injectableVariables(operation)) : undefined;
    const inner = admitted ? renamerHiding(name => !admitted.has(name), rename) : rename;
    const below = assignedAfterGrouping(operation, assigned);
    const staysOutermost = isOutermost && SELECT_MODIFIERS.has(operation.type);
    return mapChildren(renameVariables(operation, rename), child => walk(child, inner, staysOutermost, below));
  }
  return walk(root, variable => variable, true, []);
}

/**
 * Renames hidden variables, and notes on each lateral node which variables correlate its right side.
 *
 *     before: ?s :p ?o LATERAL { SELECT ?s ?x { ?s :q ?x . ?x :r ?o } }
 *     after:  ?s :p ?o LATERAL { SELECT ?s ?x { ?s :q ?x . ?x :r ?o_1 } }
 *
 * The lateral node gets `correlated: ['s']`, and the clause gets `names: { o_1: 'o' }`.
 */
export function correlate(clause: SealedClause): SealedClause {
  const names = new Map<string, string>();
  const root = renameHidden(clause.pattern, names);
  const lateralByRightSide = new Map<Operation, Lateral>();
  visitScopes(root, (operation, isInjected) => {
    const lateral = lateralByRightSide.get(operation);
    if (lateral) {
      lateral.correlated = [...visibleVariables(operation)].filter(isInjected);
    }
    if (operation.type === 'lateral') {
      lateralByRightSide.set(operation.input[1], operation);
    }
  });
  return { ...clause, pattern: root, names: Object.fromEntries(names) };
}
