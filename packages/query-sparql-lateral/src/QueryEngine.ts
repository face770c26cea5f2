import { type ActorInitQueryBase, QueryEngineBase } from '@comunica/actor-init-query';
import createDefaultEngine from '../engine-default.js';

/** The engine of `@comunica/query-sparql`, with LATERAL and local files. */
export class QueryEngine extends QueryEngineBase {
  public constructor(engine: ActorInitQueryBase = createDefaultEngine()) {
    super(engine);
  }
}
