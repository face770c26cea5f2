// The actor on the query-parse bus: it turns the text of a query that the plugin takes into algebra.
import { asOperation, sealWithInitialBindings, takesAllQueries, userFunctionsOf } from '@comunica-lateral/algebra-lateral/internal';
import type { ActorQueryParseSparql } from '@comunica/actor-query-parse-sparql';
import { ActorQueryParse, type IActionQueryParse, type IActorQueryParseArgs, type IActorQueryParseOutput } from '@comunica/bus-query-parse';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey, failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { mentionsLateral } from './parse';
import { ParseCache } from './parse-cache';
import { initialBindingsOf, needsEarlySealing } from './sealing';

/** Marks the action with which this actor asks who else would parse a query. */
const KEY_ASKING_OTHERS = new ActionContextKey<boolean>('@comunica-lateral/actor-query-parse-lateral:askingOthers');

/** A parse actor that may have the options of Comunica's SPARQL parser. */
type StockParser = ActorQueryParse & Partial<Pick<ActorQueryParseSparql, 'prefixes' | 'minimalErrorMessages'>>;

/**
 * A Comunica actor that parses SPARQL with LATERAL, or with Jena's LET or `SERVICE <loop:>`.
 * It leaves all other queries to Comunica's own parser, unless the setting `lateralAllQueries` is on.
 */
export class ActorQueryParseLateral extends ActorQueryParse {
  public readonly prefixes: Record<string, string> | undefined;
  public readonly minimalErrorMessages: boolean;
  private readonly stockParser: ActorQueryParse | undefined;
  private readonly cache = new ParseCache();

  public constructor(args: IActorQueryParseLateralArgs) {
    super(args);
    const stock: StockParser | undefined = args.stockParser;
    this.stockParser = stock;
    this.prefixes = args.prefixes ?? stock?.prefixes;
    this.minimalErrorMessages = args.minimalErrorMessages ?? stock?.minimalErrorMessages ?? false;
  }

  public async test({ query, queryFormat, context }: IActionQueryParse): Promise<TestResult<IActorTest>> {
    const isSparql = (queryFormat?.language ?? 'sparql') === 'sparql';
    if (!isSparql || context.has(KEY_ASKING_OTHERS) || !(takesAllQueries(context) || this.hasLateral(query))) {
      return failTest('This actor only parses SPARQL queries with LATERAL');
    }
    return passTestVoid();
  }

  public async run(action: IActionQueryParse): Promise<IActorQueryParseOutput> {
    const { query, baseIRI, context } = action;
    const lateralAllQueries = takesAllQueries(context);
    const parsed = (lateralAllQueries ? await this.parseByCustomActor(action) : undefined) ?? this.cache.parse(query, {
      baseIRI,
      prefixes: this.prefixes,
      minimalErrorMessages: this.minimalErrorMessages,
      dataFactory: context.getSafe(KeysInitQuery.dataFactory),
      lateralAllQueries,
      userAggregates: [...userFunctionsOf(context).aggregates.keys()],
    });
    if (needsEarlySealing(parsed.operation, context)) {
      const operation = sealWithInitialBindings(asOperation(parsed.operation), initialBindingsOf(context), query, lateralAllQueries);
      return { ...parsed, operation };
    }
    return parsed;
  }

  private hasLateral(query: string): boolean {
    return this.cache.hasWithLateral(query) || mentionsLateral(query);
  }

  /** For a query without LATERAL, this actor only stands in for Comunica's parser. An actor that comes before that one still wins. */
  private async parseByCustomActor(action: IActionQueryParse): Promise<IActorQueryParseOutput | undefined> {
    for (const { actor, reply } of this.bus.publish({ ...action, context: action.context.set(KEY_ASKING_OTHERS, true) })) {
      if (actor === this.stockParser || !this.stockParser) {
        break;
      }
      const result = await reply;
      if (result.isPassed() && !this.hasLateral(action.query)) {
        return actor.runObservable(action, result.getSideData());
      }
    }
    return undefined;
  }
}

export interface IActorQueryParseLateralArgs extends IActorQueryParseArgs {
  /**
   * The engine's SPARQL parse actor, whose options apply unless they are set here.
   */
  stockParser?: ActorQueryParse;
  /**
   * Prefixes that a query may use without declaring them.
   * @range {json}
   */
  prefixes?: Record<string, string>;
  /**
   * Leaves line numbers out of grammar errors, which parses a little faster.
   */
  minimalErrorMessages?: boolean;
}
