// The parse actor for Comunica 4: from the text of a query with LATERAL to algebra.
import { anonymize, sealWithInitialBindings, takesAllQueries, userFunctionsOf } from '@comunica-lateral/algebra-lateral/internal';
import { ActorQueryParse, type IActionQueryParse, type IActorQueryParseArgs, type IActorQueryParseOutput } from '@comunica/bus-query-parse';
import { KeysInitQuery } from '@comunica/context-entries';
import { failTest, type IActorTest, passTestVoid, type TestResult } from '@comunica/core';
import { mentionsLateral, parseRequest } from './parse';

/** Parses the queries that have LATERAL, or with `lateralAllQueries` all. It leaves the others to Comunica's own parser. */
export class ActorQueryParseLateral extends ActorQueryParse {
  public readonly prefixes: Record<string, string> | undefined;

  public constructor(args: IActorQueryParseLateralArgs) {
    super(args);
    this.prefixes = args.prefixes ?? (args.stockParser as ActorQueryParseLateral | undefined)?.prefixes;
  }

  public async test({ query, queryFormat, context }: IActionQueryParse): Promise<TestResult<IActorTest>> {
    return (queryFormat?.language ?? 'sparql') === 'sparql' && (takesAllQueries(context) || mentionsLateral(query)) ?
      passTestVoid() :
      failTest('This actor only parses SPARQL queries with LATERAL');
  }

  public async run({ query, baseIRI, context }: IActionQueryParse): Promise<IActorQueryParseOutput> {
    const lateralAllQueries = takesAllQueries(context);
    const { aggregates, dataFactory } = userFunctionsOf(context);
    const options = { baseIRI, prefixes: this.prefixes, dataFactory, lateralAllQueries, userAggregates: [...aggregates.keys()] };
    // The clauses are sealed even without initial bindings: some of Comunica 4's optimizers run before ours, and would refuse the lateral
    // node.
    const parameters = context.get(KeysInitQuery.initialBindings);
    return parseRequest(query, options, operation => sealWithInitialBindings(anonymize(operation), parameters, query, lateralAllQueries));
  }
}

export interface IActorQueryParseLateralArgs extends IActorQueryParseArgs {
  /**
   * The engine's SPARQL parse actor, whose prefixes apply unless they are set here.
   */
  stockParser?: ActorQueryParse;
  /**
   * Default prefixes.
   * @range {json}
   */
  prefixes?: Record<string, string>;
}
