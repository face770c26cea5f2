import { sealWithInitialBindings } from '@comunica-lateral/algebra-lateral/internal';
import type { ActorQueryParseSparql } from '@comunica/actor-query-parse-sparql';
import { ActorQueryParse, type IActionQueryParse, type IActorQueryParseArgs, type IActorQueryParseOutput } from '@comunica/bus-query-parse';
import { KeysInitQuery } from '@comunica/context-entries';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { mentionsLateral, parseWithBase } from './parse';
import { initialBindingsOf, needsEarlySealing } from './sealing';

/** A parse actor that may have the options of Comunica's SPARQL parser. */
type StockParser = ActorQueryParse & Partial<Pick<ActorQueryParseSparql, 'prefixes' | 'minimalErrorMessages'>>;

/** Parses the queries that have LATERAL, and leaves all others to Comunica's own parser. */
export class ActorQueryParseLateral extends ActorQueryParse {
  public readonly prefixes: Record<string, string> | undefined;
  public readonly minimalErrorMessages: boolean;

  public constructor(args: IActorQueryParseLateralArgs) {
    super(args);
    const stock: StockParser | undefined = args.stockParser;
    this.prefixes = args.prefixes ?? stock?.prefixes;
    this.minimalErrorMessages = args.minimalErrorMessages ?? stock?.minimalErrorMessages ?? false;
  }

  public async test({ query, queryFormat }: IActionQueryParse): Promise<TestResult<IActorTest>> {
    return (queryFormat?.language ?? 'sparql') === 'sparql' && mentionsLateral(query) ?
      passTestVoid() :
      failTest('This actor only parses SPARQL queries with LATERAL');
  }

  public async run({ query, baseIRI, context }: IActionQueryParse): Promise<IActorQueryParseOutput> {
    const parsed = parseWithBase(query, {
      baseIRI,
      prefixes: this.prefixes,
      minimalErrorMessages: this.minimalErrorMessages,
      dataFactory: context.getSafe(KeysInitQuery.dataFactory),
    });
    return needsEarlySealing(parsed.operation, context) ?
      { ...parsed, operation: sealWithInitialBindings(parsed.operation, initialBindingsOf(context), query) } :
      parsed;
  }
}

export interface IActorQueryParseLateralArgs extends IActorQueryParseArgs {
  /**
   * The engine's SPARQL parse actor, whose options apply unless they are set here.
   */
  stockParser?: ActorQueryParse;
  /**
   * Default prefixes.
   * @range {json}
   */
  prefixes?: Record<string, string>;
  /**
   * Leaves line numbers out of grammar errors, which parses a little faster.
   */
  minimalErrorMessages?: boolean;
}
