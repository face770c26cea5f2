import { SERVED } from '@comunica-lateral/files-lateral';
import { HttpServiceSparqlEndpoint, type QueryEngineBase } from '@comunica/actor-init-query';
import type { QueryType } from '@comunica/types';
import { QueryEngine } from '../QueryEngine';
import { LateralFlags } from './flags';
import { sourcePaths } from './source-paths';

type Request = Parameters<HttpServiceSparqlEndpoint['writeQueryResult']>;

/** Comunica's endpoint, whose clients cannot choose local files, and whose queries stop when their client leaves. */
class Endpoint extends HttpServiceSparqlEndpoint {
  public override writeQueryResult(...[engine, stdout, stderr, request, response, ...rest]: Request): Promise<void> {
    const served = { sources: this.context.sources ?? [], services: Boolean(this.context.serviceAllowFileTargets) };
    const guarded = Object.create(engine) as QueryEngineBase;
    guarded.query = async (query, context): Promise<QueryType> => {
      const result = await engine.query(query, { ...context, [SERVED]: served } as typeof context);
      if (result.resultType === 'bindings' || result.resultType === 'quads') {
        const stream = await result.execute();
        if (response.closed) {
          stream.destroy();
        }
        response.on('close', () => stream.destroy());
      }
      return result;
    };
    return super.writeQueryResult(guarded, stdout, stderr, request, response, ...rest);
  }
}

export async function runHttpProgram(): Promise<void> {
  const { argv, env, stdout, stderr } = process;
  const root = `${__dirname}/../../`;
  const options = await HttpServiceSparqlEndpoint.generateConstructorArguments(
    argv.slice(2), root, env, `${root}config/config-default.json`, stderr, code => process.exit(code), [new LateralFlags(), sourcePaths],
  );
  await new Endpoint({ ...options, engine: env.COMUNICA_CONFIG ? undefined : new QueryEngine() }).run(stdout, stderr);
}
