// The ready-made query engine that this package exports.
import { type ActorInitQueryBase, QueryEngineBase } from '@comunica/actor-init-query';
import { KeysCore } from '@comunica/context-entries';
import { ActionContext, ActionContextKey } from '@comunica/core';
import type { QueryAlgebraContext, QueryStringContext } from '@comunica/types';
import createDefaultEngine from '../engine-default.js';
import { printableLines } from './printable';
import { WarningLogger } from './WarningLogger';

/** The settings that a query's context may have beside Comunica's. */
interface LateralContext {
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

type Base = QueryEngineBase<QueryStringContext & LateralContext, QueryAlgebraContext & LateralContext>;

const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/**
 * Prints the plugin's warnings, except those about a failure that SERVICE SILENT hides. Comunica's own warnings are not printed, just as in
 * its engine.
 */
const CONSOLE_LOGGER = new WarningLogger((message, actor) => {
  if (actor?.endsWith('#lateral') && !message.includes('SERVICE SILENT')) {
    console.warn(printableLines(message));
  }
});

/** The engine of `@comunica/query-sparql`, with LATERAL and local files. */
export class QueryEngine extends QueryEngineBase<QueryStringContext & LateralContext, QueryAlgebraContext & LateralContext> {
  /** Whether the engine was built from a config, and so has that config's logger. */
  private readonly hasLogger: boolean;

  public constructor(engine?: ActorInitQueryBase) {
    super(engine ?? createDefaultEngine());
    this.hasLogger = engine !== undefined;
  }

  /** Sends the plugin's warnings to the console, unless there is a logger already or `lateralWarnings` is false. */
  public override queryOrExplain(...[query, context]: Parameters<Base['queryOrExplain']>): ReturnType<Base['queryOrExplain']> {
    const given = ActionContext.ensureActionContext(context);
    const hasLogger = this.hasLogger || given.get(KeysCore.log) !== undefined || given.get(new ActionContextKey('log')) !== undefined;
    if (hasLogger || given.get(WARNINGS) === false) {
      return super.queryOrExplain(query, context);
    }
    // Comunica accepts an `ActionContext` here, but its types only allow a plain object.
    return super.queryOrExplain(query, given.set(KeysCore.log, CONSOLE_LOGGER) as unknown as typeof context);
  }
}
