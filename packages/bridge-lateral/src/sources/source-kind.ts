// The interface of a kind of source. Each kind has a folder beside this file, and a line in kinds.ts.
import type { Endpoint } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint';
import type { Pushdown } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { nextNumber } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import type { TimeSlice } from '@comunica-lateral/evaluator-lateral/lib/rows/time-slice';
import type { Copier } from '@comunica-lateral/evaluator-lateral/lib/sources/copier';
import type { Settings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import { type Labelling, Skolemizer } from '@comunica-lateral/stores-lateral/lib/skolemizer';
import { KEYS } from '../context-keys';
import type { Engine } from '../engine';
import type { IdentifiedSource } from './identify-source';

/** A kind of source that the evaluator reads by itself. A source that no kind takes is read through Comunica. */
export interface SourceKind {
  /** Opens a source for one query, or gives `undefined` if it is not of this kind. */
  open: (identified: IdentifiedSource, options: SourceOptions) => OpenedSource | Promise<OpenedSource> | undefined;
  /** What lets such a source answer more than single quads. Most kinds need none. */
  pushdowns?: Pushdown[];
}

export interface OpenedSource extends Source {
  /** What copies its quads into memory, if that can pay. */
  copier?: Copier;
}

/** What all sources of one attempt at a query share. */
export interface SourceOptions {
  engine: Engine;
  settings: Settings;
  budget: MemoryBudget;
  timeSlice: TimeSlice;
  /** Aborted when the query stops. */
  signal: AbortSignal;
  /** Whether the query can refer to a blank node by its skolem IRI. */
  hasSkolemIris: boolean;
  /** The endpoints that have been opened. */
  endpoints: Map<string, Endpoint>;
  /** Copies of all the quads that the query needs from an endpoint, by the endpoint's address as the user wrote it. */
  subgraphs: ReadonlyMap<string, CompactStore>;
  /** Set for SERVICE targets that Comunica itself would never have contacted. A login then goes only to the origins of these addresses. */
  loginOrigins?: string[];
}

/** Translates between a source's own blank nodes and the query's. Comunica keeps those of different sources apart, and so must a kind. */
export function labelsOf({ id, context }: IdentifiedSource, { engine, hasSkolemIris }: SourceOptions): Labelling {
  const dataFactory = context.getSafe(KEYS.dataFactory);
  return new Skolemizer(id ?? `s${nextNumber()}`, hasSkolemIris, (term, source) => engine.skolemizeTerm(dataFactory, term, source));
}
