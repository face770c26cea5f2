import type { Aggregate, Expression, Operation, Path, Pattern, Service, Values } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

// A plan is a tree of plain objects. Each node stands for a function from an injected row to the rows that extend it.

/** What is known, when a pattern is planned, about the rows that will be injected into it. */
export interface InjectedScope {
  /** Of the variables that the pattern can see: those that a row may bind, and those that every row binds. */
  maybeBound: ReadonlySet<string>;
  alwaysBound: ReadonlySet<string>;
  /** The pattern is evaluated more than once. */
  repeated: boolean;
  /** It stands in a GRAPH clause. */
  inGraph: boolean;
}

/** An expression in which a variable stands for each EXISTS. The host would evaluate those by substitution. */
export interface ExpressionPlan {
  expression: Expression;
  exists: { variable: string; not: boolean; plan: Plan }[];
}

/** What of an injected row a pattern can tell: some variables, the active graph, and for MINUS whether it has any variable. */
export interface CorrelationKey {
  variables: string[];
  hasMinus: boolean;
}

/** Who answers a leaf: the positions of the dataset's sources, and the reason. */
export interface Route {
  sources: number[];
  reason: string;
  /** It goes to the host for the sake of an actor of the user's. */
  hasCustomActor?: boolean;
}

/** A condition, read as a test of `inner` against any one of `outers`. */
export interface Comparison {
  condition: Expression;
  inner: Expression;
  operator: '=' | 'sameterm' | '<' | '<=' | '>' | '>=';
  outers: Expression[];
}

export interface SortKey {
  expressionPlan: ExpressionPlan;
  descending: boolean;
}

/** Only the first `top` rows in this order are wanted. */
export interface TopK {
  keys: SortKey[];
  top: number;
}

/** `COUNT(DISTINCT *)` compares the variables in `all`. */
export interface Grouping {
  keys: string[];
  columns: { aggregate: Aggregate; expressionPlan?: ExpressionPlan }[];
  wildcardVariables: string[];
}

interface Nodes {
  /** Quads that are looked up in each source in its own way. */
  'pattern': { pattern: Pattern; route: Route; access: string };
  'path': { path: Path; route: Route; access: string };
  'values': { values: Values };
  'host': { operation: Operation; route: Route; repeated: boolean; shared: boolean };
  /**
   * `key` is absent if no two rows may share an answer. `scope` is for planning the parts, for a row that cannot be sent.
   * It `isCall` if it is one call of a function that only the server has, and `isSteady` if the server has no choice of rows.
   */
  'endpoint': { operation: Operation; route: Route; isFunctionCall: boolean; isDeterministic: boolean; correlated: string[]; key?: CorrelationKey; scope: InjectedScope };
  'label-service': { labelLookup: Service & { item: RDF.Term }; route: Route };
  /** It is planned for each target when a row first needs it, as only then do we learn what the target is. */
  'service': { name: RDF.Term; silent: boolean; operation: Operation; scope: InjectedScope };
  /** Nested loops. */
  'nested-loop-join': { steps: Plan[] };
  /**
   * Nested loops in memory, in which each row goes on with the part that has the fewest matches for it. A part always
   * `binds` some of its `variables`. A test is due once its `needs` are bound. The injected row may bind those `given`.
   */
  'adaptive-join': { operands: { plan: Plan; variables: string[]; binds: string[] }[]; filters: { plan: Plan; needs: string[] }[]; injected: string[] };
  /** A part that may be skipped: it binds a variable to each term that can equal one of `outers`, if those terms can be listed. */
  'equality-lookup': { variable: string; outers: Expression[]; reads: string[]; byValue: boolean };
  /**
   * The solutions of `input` that meet the `equalities`, the `bounds` on one expression, and the `rest`. Where rows with
   * the same `key` keep coming, those solutions are indexed. They all bind the variables in `bound`.
   * With `first` it may leave out all others, and with `totals` it gives groups instead.
   */
  'partition-index': {
    input: Plan; key: string[]; output: string[]; bound: string[]; equalities: Comparison[]; bounds: Comparison[]; residual?: Plan;
    topK?: TopK; aggregation?: Grouping;
  };
  'lateral': { left: Plan; right: Plan; correlated: string[]; how: 'general' | 'fresh' | 'shared' };
  'optional': { left: Plan; right: Plan; condition?: Plan };
  'minus': { left: Plan; right: Plan };
  /** Tests the injected row. */
  'filter': { condition: ExpressionPlan };
  /** It `keepsAll` rows if none can have one of its variables already. */
  'bind': { input: Plan; assignments: { variable: string; expressionPlan: ExpressionPlan }[]; keepsAll: boolean };
  /**
   * A hash join: `input` only gets the row that was injected into the whole chain, and the `targets` of its SERVICEs.
   * With `sharing`, a solution only matches a row with which it has one of those variables in common.
   */
  'hash-join': { input: Plan; hashVariables: string[]; output: string[]; serviceTargets: string[]; key: CorrelationKey; shared: boolean; sharedVariables?: string[] };
  /** Evaluates once for rows with equal keys. */
  'cache': { input: Plan; key: CorrelationKey; output: string[] };
  'union': { branches: Plan[] };
  /** Only the graphs in which `probe` matches, given these variables of the row, can have a solution. */
  'graph': { name: RDF.Term; input: Plan; probe?: { plan: Plan; variables: string[] } };
  'project': { input: Plan; variables: string[]; admitted: string[] };
  'distinct': { input: Plan; variables: string[] };
  'slice': { input: Plan; start: number; length?: number };
  /** `top` is how many of the first rows will be read. */
  'order': { input: Plan; keys: SortKey[]; top?: number };
  'group': { input: Plan } & Grouping;
}

interface Annotations {
  /** It may wait for a source, so several rows should be under way at once. */
  waits?: boolean;
  /** About how many of its rows will be read, if a LIMIT above says so. */
  wanted?: number;
  /** It streams the rows for which leaves of the host are asked, so its size tells how often they will be. */
  isOuterScan?: boolean;
}

export type PlanOf<Type extends keyof Nodes> = { type: Type } & Nodes[Type] & Annotations;
export type Plan = { [Type in keyof Nodes]: PlanOf<Type> }[keyof Nodes];
