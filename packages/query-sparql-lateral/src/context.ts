// The types of a query's context in the ready engine.
import type { ExtensionFunction } from '@comunica-lateral/algebra-lateral';
import type { QueryAlgebraContext, QueryStringContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

/** The entries that a context may have beside Comunica's, and the two that may hold more than in Comunica. */
interface LateralEntries {
  extensionFunctions?: Record<string, ExtensionFunction>;
  initialBindings?: RDF.Bindings | Record<string, RDF.Term | undefined>;
  lateralAllQueries?: boolean;
  lateralPath?: 'prepared' | 'general';
  lateralValues?: 'standard' | 'comunica';
  lateralMemory?: number;
  lateralBatchSize?: number;
  lateralConcurrency?: number;
  lateralEndpoints?: 'probe' | 'always' | 'never';
  lateralCopy?: 'auto' | 'never' | 'always' | 'per-key';
  lateralWarnings?: boolean;
  lateralFileFormat?: string;
  lateralMaxUnpacked?: number;
}

/** `Omit` would drop every named entry, since a context also takes any other. */
type WithLateral<Context> = { [Key in keyof Context as Exclude<Key, keyof LateralEntries>]: Context[Key] } & LateralEntries;

export type LateralQueryContext = WithLateral<QueryStringContext>;
export type LateralAlgebraContext = WithLateral<QueryAlgebraContext>;
