// The ready-made query engine that this package exports.
import { ALL_QUERIES, type Operation, prefixesOf } from '@comunica-lateral/algebra-lateral/internal';
import { readSettings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import { printableLines } from '@comunica-lateral/results-lateral/lib/printable';
import { RESULT_PREFIXES } from '@comunica-lateral/results-lateral/lib/turtle';
import { type ActorInitQueryBase, QueryEngineBase } from '@comunica/actor-init-query';
import { KeysCore, KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';
import { ActionContext, ActionContextKey } from '@comunica/core';
import type { IActionContext, IActionContextKey, IQueryContextCommon, IQueryExplained, QueryType } from '@comunica/types';
import createDefaultEngine from '../engine-default.js';
import { WarningLogger } from './WarningLogger';
import type { LateralAlgebraContext, LateralQueryContext } from './context';
import { callsOf, needsFunctionCheck } from './function-check';
import { graphFilter } from './graph';
import { assertPermitted } from './permissions';
import { withAdaptedFunctions } from './scalar-functions';

type Base = QueryEngineBase<IQueryContextCommon, LateralQueryContext, LateralAlgebraContext>;

type Query = Parameters<Base['queryOrExplain']>[0];

const KEY_ALL_QUERIES = new ActionContextKey<boolean>(ALL_QUERIES);
const KEY_PREFIXES = new ActionContextKey<Record<string, string>>(RESULT_PREFIXES);
const WARNINGS = new ActionContextKey<boolean>('lateralWarnings');

/**
 * Prints the plugin's warnings, except those about a failure that SERVICE SILENT hides. Comunica's own warnings are not printed, just as in
 * its engine.
 */
const CONSOLE_LOGGER = new WarningLogger((message, { actor, isSilenced }) => {
  if (actor?.endsWith('#lateral') && !isSilenced) {
    console.warn(printableLines(message));
  }
});

/** The values of a context entry. Until Comunica has preprocessed a context, an entry may be under its short name, or under both. */
function valuesOf<Value>(context: IActionContext, key: IActionContextKey<Value>, shortName: string): Value[] {
  return [context.get(key), context.get(new ActionContextKey<Value>(shortName))].filter(value => value !== undefined);
}

/** Why an update must not run in a context, if it must not. A physical plan runs the request, and no other explanation does. */
function refusalToUpdate(context: IActionContext): string | undefined {
  const modes = valuesOf(context, KeysInitQuery.explain, 'explain').filter(Boolean);
  if (modes.some(mode => mode.startsWith('physical'))) {
    return 'An update has no physical plan, since making one would apply the update. Explain its WHERE clause as a SELECT.';
  }
  return modes.length === 0 && valuesOf(context, KeysQueryOperation.readOnly, 'readOnly').some(Boolean) ?
    'The update was not run, since the context is read-only.' :
    undefined;
}

/** A result whose quads, if it has any, are a graph. Its context gets the prefixes of `text`. */
function asGraph(result: QueryType | IQueryExplained, context: IActionContext, text: string | undefined): QueryType | IQueryExplained {
  if ('explain' in result || result.resultType !== 'quads') {
    return result;
  }
  const { lateralMemory } = readSettings(name => name === 'lateralMemory' ? context.get(new ActionContextKey(name)) : undefined);
  let graph: ReturnType<typeof result.execute> | undefined;
  return {
    ...result,
    context: text ? result.context?.set(KEY_PREFIXES, prefixesOf(text)) : result.context,
    execute: () => graph ??= result.execute().then(quads => quads.filter(graphFilter(lateralMemory))),
  };
}

/** The engine of `@comunica/query-sparql`, with LATERAL and local files. Our parser and evaluator run all its queries. */
export class QueryEngine extends QueryEngineBase<IQueryContextCommon, LateralQueryContext, LateralAlgebraContext> {
  /** Whether the engine was built from a config, and so has that config's logger and may have custom actors. */
  private readonly hasConfig: boolean;

  public constructor(engine?: ActorInitQueryBase) {
    super(engine ?? createDefaultEngine());
    this.hasConfig = engine !== undefined;
  }

  public override async queryOrExplain(...[query, context]: Parameters<Base['queryOrExplain']>): ReturnType<Base['queryOrExplain']> {
    const logged = this.withLogger(withAdaptedFunctions(ActionContext.ensureActionContext(context)));
    const given = logged.set(KEY_ALL_QUERIES, logged.get(KEY_ALL_QUERIES) ?? true);
    const refusal = refusalToUpdate(given);
    if (refusal) {
      assertPermitted(await this.parse(query, given), { refusalToUpdate: refusal });
    }
    await this.checkFunctions(query, given);
    // With a config, the serializer for Turtle may be the user's.
    return asGraph(await this.process(query, given), given, typeof query === 'string' && !this.hasConfig ? query : undefined);
  }

  /** Turtle and TriG get the prefixes of the query that gave the result. */
  public override resultToString(...[result, type, context]: Parameters<Base['resultToString']>): ReturnType<Base['resultToString']> {
    const given = ActionContext.ensureActionContext(context as IActionContext | undefined);
    const prefixes = (result as QueryType).context?.get(KEY_PREFIXES);
    return super.resultToString(result, type, prefixes ? given.setDefault(KEY_PREFIXES, prefixes) : given);
  }

  /** Sends the plugin's warnings to the console, unless there is a logger already or `lateralWarnings` is false. */
  private withLogger(context: IActionContext): IActionContext {
    const hasLogger = this.hasConfig || valuesOf(context, KeysCore.log, 'log').length > 0;
    return hasLogger || context.get(WARNINGS) === false ? context : context.set(KeysCore.log, CONSOLE_LOGGER);
  }

  private async parse(query: Query, context: IActionContext): Promise<Operation> {
    const parsing = context.delete(new ActionContextKey('explain')).set(KeysInitQuery.explain, 'parsed');
    return (await this.process(query, parsing) as IQueryExplained).data as Operation;
  }

  /** Throws if a query on local documents calls an unknown function. With a config, a custom actor may yet rewrite such a call. */
  private async checkFunctions(query: Query, context: IActionContext): Promise<void> {
    const sources = valuesOf(context, KeysInitQuery.querySourcesUnidentified, 'sources').flat();
    const isRun = valuesOf(context, KeysInitQuery.explain, 'explain').length === 0;
    const calls = !this.hasConfig && isRun && typeof query === 'string' && needsFunctionCheck(query, sources) &&
      callsOf(await this.parse(query, context));
    if (calls) {
      const withoutData = context.delete(new ActionContextKey('sources')).set(KeysInitQuery.querySourcesUnidentified, []);
      await this.process(calls, withoutData.set(KEY_ALL_QUERIES, true));
    }
  }

  private process(query: Query, context: IActionContext): ReturnType<Base['queryOrExplain']> {
    // Comunica accepts an `ActionContext` here, but its types only allow a plain object.
    return super.queryOrExplain(query, context as unknown as LateralQueryContext);
  }
}
