// Decides which queries must be sealed before they reach the optimize bus, where all others that the plugin takes are sealed.
import type { IActionQueryProcess } from '@comunica/bus-query-process';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey } from '@comunica/core';
import type * as RDF from '@rdfjs/types';

type Context = IActionQueryProcess['context'];

/** The `initialBindings` of a context. Before the context is preprocessed, they may still be under that short name. */
export function initialBindingsOf(context: Context): RDF.Bindings | undefined {
  return context.get(new ActionContextKey<RDF.Bindings>('initialBindings')) ?? context.get(KeysInitQuery.initialBindings);
}

/**
 * Whether Comunica would damage a query before our optimize actor could seal it. There are two cases:
 * - The context has `initialBindings`. Comunica substitutes them before any optimizer runs, also into hidden variables.
 * - The query is a DESCRIBE. Before 5.4, Comunica selects its DESCRIBE optimizer before ours runs, and that optimizer then fails on
 *   the CONSTRUCT that ours has made. A DESCRIBE that is only explained as `parsed` or `sse` is never optimized, and stays as it is.
 */
export function needsEarlySealing({ type }: { type: string }, context: Context): boolean {
  const explain = context.get(KeysInitQuery.explain) ?? context.get(new ActionContextKey<string>('explain'));
  return initialBindingsOf(context) !== undefined || (type === 'describe' && explain !== 'parsed' && explain !== 'sse');
}
