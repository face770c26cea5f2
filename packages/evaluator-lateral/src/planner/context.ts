// What the planner knows about the sources, the settings and the engine's functions.
import type { Aggregate, Expression, Operation, Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type { Catalog } from '../sources/catalog';
import type { Settings } from '../sources/settings';
import type { Source } from '../sources/source';
import type { InjectedScope, PlanOf } from './plan/nodes';
import type { PushdownMode } from './plan/placement';

/**
 * How the planner lets a kind of source answer more than single quads, as a SPARQL endpoint can. A source needs none of this.
 * `Pushdown` in operators/context.ts adds the operator.
 */
export interface PushdownRules {
  /** The `access` of the leaves that it places, and their name in `--explain`. */
  name: string;
  /** A pass that runs before filters are moved. */
  rewrite?: (operation: Operation, context: PlanningContext) => Operation;
  /** A pass that gives a `Placement` to each part that it takes whole. It must leave alone what an earlier pushdown has placed. */
  place?: (operation: Operation, scope: InjectedScope, context: PlanningContext, mode: PushdownMode) => Promise<Operation>;
  /**
   * Whether it takes a triple pattern that is still unplaced, and can match in these sources. If so, it gives who would join the pattern:
   * connected patterns with the same answer become one leaf.
   */
  joinerOf?: (pattern: Pattern, sources: Source[], inGraph: boolean, context: PlanningContext) => object | undefined;
  /** Whether such a leaf takes along a condition that reads only its variables. */
  takesCondition?: (condition: Expression) => boolean;
  /** What `--explain` adds about a leaf. `printVariables` gives variables their names in the query text. */
  describe?: (leaf: PlanOf<'pushdown'>, printVariables: (names: string[]) => string) => string;
}

/** All that the passes know beside the query. */
export interface PlanningContext {
  catalog: Catalog;
  /** In the order in which they get to place leaves. */
  pushdowns: PushdownRules[];
  /** False if the setting `lateralPath` asks for the general path, which has no caches or indexes. */
  usesFastPaths: boolean;
  /** Whether a call cannot be pushed down, because only this engine has the function or what it needs, such as the base IRI. */
  isLocalCall: (call: Expression) => boolean;
  /** Whether this engine lacks the function of a call. A server may have it. */
  isUnknownCall: (call: Expression) => boolean;
  /** Whether an IRI is that of a function in our library, and the user has not replaced it. */
  isLibraryFunction: (iri: string) => boolean;
  /** Whether an IRI is that of a table function of the user's. */
  isUserTableFunction: (iri: string) => boolean;
  /** A custom actor may give a meaning to a predicate that is no table function of ours. */
  hasCustomActors?: boolean;
  /** The name of a variable in the query text. It differs for a variable that a sub-select hides, which has been renamed. */
  nameOf: (name: string) => string;
  /** The query has no LATERAL, so its author may have written it for the server that it is asked of. */
  isStandardSparql: boolean;
  /** A custom actor orders terms, so no source or index can do the sorting. */
  hasCustomOrder: boolean;
  /** Whether an expression depends only on its variables, and is computed synchronously and without a custom actor. */
  isPureAndSync: (expression: Expression) => boolean;
  /** Whether the evaluator computes an aggregate itself, and does not leave it to Comunica. */
  implementsAggregate: (aggregate: Aggregate) => boolean;
  /** `=`, `<` and the like compare as the SPARQL specification says, so an index can answer them. */
  comparesByValue: boolean;
  /** Whether the evaluator computes a function itself, by the SPARQL specification. The name is in lower case. */
  implementsFunction: (name: string) => boolean;
  /** The setting `lateralCopy`. Without it, nothing is copied. */
  copying?: Settings['lateralCopy'];
  /** A LIMIT may end the query before all its left rows have been read. */
  hasOuterLimit?: boolean;
  /** About how many rows of the whole plan will be read, if that is known: 1 for an ASK query. */
  wanted?: number;
}
