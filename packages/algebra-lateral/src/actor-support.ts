// What the actors share on both versions of Comunica. The types are structural, as this package depends on neither version.
import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';

/** The name of the context entry in which the optimize actor leaves a {@link SealedQuery} for the evaluator. */
export const SEALED_QUERY = '@comunica-lateral/algebra-lateral:sealedQuery';

/** The setting that has the plugin take every query, and not only those with LATERAL. The ready engine turns it on. */
export const ALL_QUERIES = 'lateralAllQueries';

/** Comunica finds an entry by the name of its key. */
export interface ContextKey {
  name: string;
  dummy: undefined;
}

export interface ReadableContext {
  get: (key: ContextKey) => unknown;
}

/** Whether a context has {@link ALL_QUERIES} on. */
export function takesAllQueries(context: ReadableContext): boolean {
  return context.get({ name: ALL_QUERIES, dummy: undefined }) === true;
}

/** Whether a context is that of a query that the plugin has taken, or will take. */
export function isTakenByPlugin(context: ReadableContext): boolean {
  return takesAllQueries(context) || context.get({ name: SEALED_QUERY, dummy: undefined }) !== undefined;
}

/** What the optimize actor passes to the evaluator. Its presence in a context also shows that the plugin has taken the query. */
export interface SealedQuery<Bus, Query = Operation> {
  /** The engine's optimize bus, through which the evaluator sends each leaf. */
  optimizers: Bus;
  /** The whole query without its lateral nodes, for actors that look for its patterns, as link traversal does. */
  query: Query;
  /** The setting `lateralWarnings`, whose default is in the optimize actor's config. */
  showsWarnings: boolean;
}

interface OrderedBus<Actor, Action> {
  publish: (action: Action) => { actor: Actor }[];
  addDependencies: (dependent: Actor, dependencies: Actor[]) => void;
}

/**
 * Moves an actor before all those that are on its bus so far. `beforeActors` cannot do that: it must name actors, which a config may lack.
 * @param sample Any action. A bus reveals its actors only in the replies to an action that it publishes.
 */
export function moveToFront<Actor, Action>(actor: NoInfer<Actor>, bus: OrderedBus<Actor, Action>, sample: NoInfer<Action>): void {
  bus.addDependencies(actor, bus.publish(sample).map(reply => reply.actor).filter(other => other !== actor));
}

/** Parsers pass a language as an object, which a data factory from before RDF 1.2, such as Comunica 4's, takes for a datatype. */
export function withPlainLanguages(factory: RDF.DataFactory): RDF.DataFactory {
  const literal: RDF.DataFactory['literal'] = (value, kind) =>
    factory.literal(value, typeof kind === 'object' && 'language' in kind && !kind.direction ? kind.language : kind);
  return Object.assign(Object.create(factory) as RDF.DataFactory, { literal });
}
