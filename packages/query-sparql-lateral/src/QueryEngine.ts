import { type ActorInitQueryBase, QueryEngineBase } from '@comunica/actor-init-query';
import { KeysCore } from '@comunica/context-entries';
import { ActionContext, ActionContextKey } from '@comunica/core';
import type { QueryAlgebraContext, QueryStringContext } from '@comunica/types';
import createDefaultEngine from '../engine-default.js';
import { WarningLogger } from './WarningLogger';

/** The settings that a query's context may have beside Comunica's. */
interface LateralContext {
  lateralPath?: 'prepared' | 'general';
  lateralValues?: 'standard' | 'comunica';
  lateralMemory?: number;
  lateralBatchSize?: number;
  lateralConcurrency?: number;
  lateralEndpoints?: 'probe' | 'always' | 'never';
  lateralWarnings?: boolean;
  lateralFileFormat?: string;
  lateralMaxUnpacked?: number;
}

type Base = QueryEngineBase<QueryStringContext & LateralContext, QueryAlgebraContext & LateralContext>;

const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/** Comunica's own warnings stay as quiet as they are in its engine, and so does what SILENT hides. */
const CONSOLE = new WarningLogger((message, actor) => {
  if (actor?.endsWith('#lateral') && !message.includes('SERVICE SILENT')) {
    console.warn(message);
  }
});

/** The engine of `@comunica/query-sparql`, with LATERAL and local files. */
export class QueryEngine extends QueryEngineBase<QueryStringContext & LateralContext, QueryAlgebraContext & LateralContext> {
  /** An engine from a config has that config's logger. */
  private readonly hasLogger: boolean;

  public constructor(engine?: ActorInitQueryBase) {
    super(engine ?? createDefaultEngine());
    this.hasLogger = engine !== undefined;
  }

  public override queryOrExplain(...[query, context]: Parameters<Base['queryOrExplain']>): ReturnType<Base['queryOrExplain']> {
    const given = ActionContext.ensureActionContext(context);
    const isQuiet = this.hasLogger || given.get(KeysCore.log) !== undefined || given.get(new ActionContextKey('log')) !== undefined ||
      given.get(WARNINGS) === false;
    return super.queryOrExplain(query, isQuiet ? context : given.set(KeysCore.log, CONSOLE) as unknown as typeof context);
  }
}
