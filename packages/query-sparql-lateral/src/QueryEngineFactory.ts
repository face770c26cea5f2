// The factory for engines with a custom Components.js config.
import { QueryEngineFactoryBase } from '@comunica/actor-init-query';
import { QueryEngine } from './QueryEngine';

/** Builds an engine from a config at run time. */
export class QueryEngineFactory extends QueryEngineFactoryBase<QueryEngine> {
  public constructor() {
    super(`${__dirname}/../`, `${__dirname}/../config/config-default.json`, engine => new QueryEngine(engine));
  }
}
