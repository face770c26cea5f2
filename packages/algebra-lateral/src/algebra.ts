// The types of the SPARQL algebra: Traqula's shapes, plus `lateral`.
// They are declared here so that the adapter for Comunica 4 need not install Traqula.
import type * as RDF from '@rdfjs/types';

/** SEP-0006: for each row of the left side, evaluate the right side with that row injected. */
export interface Lateral {
  type: 'lateral';
  input: [left: Operation, right: Operation];
  /** The correlated variables: those of the injected row that the right side can see and uses. Set by `correlate`. */
  correlated?: string[];
  /** Marks Jena's `SERVICE <loop:>`, whose left row also reaches the variables that a sub-select does not project. */
  loop?: true;
}

export interface Pattern { type: 'pattern'; subject: RDF.Term; predicate: RDF.Term; object: RDF.Term; graph: RDF.Term }
export interface Path { type: 'path'; subject: RDF.Term; predicate: PathSymbol; object: RDF.Term; graph: RDF.Term }
/** A call of a table function, such as `?part apf:strSplit (?text ",")`. The planner makes it from triple patterns. */
export interface TableCall {
  type: 'tablecall';
  name: RDF.NamedNode;
  subject: RDF.Term[];
  object: RDF.Term[];
  graph: RDF.Term;
  /** It is `undefined` for a function of the user's. */
  signature: TableSignature | undefined;
}
export interface Bgp { type: 'bgp'; patterns: Pattern[] }
export interface Join { type: 'join'; input: Operation[] }
export interface Union { type: 'union'; input: Operation[] }
export interface LeftJoin { type: 'leftjoin'; input: [Operation, Operation]; expression?: Expression }
export interface Minus { type: 'minus'; input: [Operation, Operation] }
export interface Filter { type: 'filter'; input: Operation; expression: Expression }
/** BIND or `AS`. With `let` it is Jena's LET: the whole right side of a lateral node, which may name a variable of the left side. */
export interface Extend { type: 'extend'; input: Operation; variable: RDF.Variable; expression: Expression; let?: true }
export interface Graph { type: 'graph'; input: Operation; name: RDF.Term }
export interface Service { type: 'service'; input: Operation; name: RDF.Term; silent: boolean }
export interface Values { type: 'values'; variables: RDF.Variable[]; bindings: Record<string, RDF.Term | undefined>[] }
/** A projection. Inside a `SERVICE <loop:>`, `admits` lists the variables that are injected into it although it does not project them. */
export interface Project { type: 'project'; input: Operation; variables: RDF.Variable[]; admits?: RDF.Variable[] }
export interface Distinct { type: 'distinct' | 'reduced'; input: Operation }
export interface Slice { type: 'slice'; input: Operation; start: number; length?: number }
export interface OrderBy { type: 'orderby'; input: Operation; expressions: Expression[] }
export interface Group { type: 'group'; input: Operation; variables: RDF.Variable[]; aggregates: Aggregate[] }
export interface From { type: 'from'; input: Operation; default: RDF.NamedNode[]; named: RDF.NamedNode[] }
export interface Ask { type: 'ask'; input: Operation }
export interface Construct { type: 'construct'; input: Operation; template: Pattern[] }
export interface Describe { type: 'describe'; input: Operation; terms: RDF.Term[] }
export interface DeleteInsert { type: 'deleteinsert'; delete?: Pattern[]; insert?: Pattern[]; where?: Operation }
export interface CompositeUpdate { type: 'compositeupdate'; updates: Operation[] }
export interface Nop { type: 'nop' }
export interface GraphUpdate {
  type: 'load' | 'clear' | 'create' | 'drop' | 'add' | 'move' | 'copy';
  source: RDF.NamedNode | 'DEFAULT' | 'NAMED' | 'ALL';
  destination?: RDF.NamedNode | 'DEFAULT';
  silent?: boolean;
}

export type Operation =
  | Lateral | Pattern | Path | Bgp | Join | Union | LeftJoin | Minus | Filter | Extend | Graph | Service | Values
  | Project | Distinct | Slice | OrderBy | Group | From | Ask | Construct | Describe
  | DeleteInsert | CompositeUpdate | Nop | GraphUpdate | TableCall;

/** An operation of any type, as Comunica and its parsers declare it. `asOperation` turns it into an {@link Operation}. */
export interface OpenOperation { type: string }

/** The arguments of one of our table functions. */
export interface TableSignature {
  /** How a call is written, for error messages. */
  usage: string;
  /** The least and the most terms that the object has. */
  objects: [number, number];
  /** It reads the RDF list that is its subject. Any other computes its subject from its object. */
  readsList?: true;
}

/** A property path, without its two ends. `nps` is a negated property set, such as `!(:p|:q)`. */
export type PathSymbol =
  | { type: 'link'; iri: RDF.NamedNode }
  | { type: 'nps'; iris: RDF.NamedNode[] }
  | { type: 'alt' | 'seq'; input: PathSymbol[] }
  | { type: 'inv' | 'ZeroOrOnePath' | 'ZeroOrMorePath' | 'OneOrMorePath'; path: PathSymbol };

export interface Aggregate {
  type: 'expression';
  subType: 'aggregate';
  /** A keyword in lower case, or an IRI. */
  aggregator: string;
  distinct: boolean;
  separator?: string;
  /** The argument. Several are wrapped in one operator: see `argumentsOf`. */
  expression: Expression;
  variable: RDF.Variable;
}

/** `EXISTS { … }` or `NOT EXISTS { … }`. */
export interface Existence { type: 'expression'; subType: 'existence'; not: boolean; input: Operation }

export type Expression =
  | Aggregate
  | Existence
  | { type: 'expression'; subType: 'term'; term: RDF.Term }
  | { type: 'expression'; subType: 'operator'; operator: string; args: Expression[] }
  // The planner sets `isLibraryCall` on a call of one of our own functions, such as `math:sqrt`, that the user has not replaced.
  | { type: 'expression'; subType: 'named'; name: RDF.NamedNode; args: Expression[]; isLibraryCall?: true }
  | { type: 'expression'; subType: 'wildcard' };
