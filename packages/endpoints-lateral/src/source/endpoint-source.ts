// An endpoint behind the evaluator's interface for sources.
import { detach, flatMap } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Catalog } from '@comunica-lateral/evaluator-lateral/lib/sources/catalog';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { Endpoint } from './endpoint';

/** A source whose quads are an endpoint's. They may be read from a copy, and the endpoint's own functions and services still be called. */
export interface SourceWithEndpoint extends Source {
  endpoint: Endpoint;
}

/** A source that is read by requests to its endpoint. */
export class EndpointSource implements SourceWithEndpoint {
  public readonly access = 'endpoint';
  public readonly callsServices = true;
  public readonly match: Source['match'] = (...terms) => this.endpoint.match(...terms);
  public readonly isJena: () => boolean | Promise<boolean> = () => this.endpoint.probes.test('is Jena');
  public readonly graphs: Source['graphs'] = () => flatMap(this.endpoint.graphs(), ({ graph }) => [graph]);
  public readonly estimate: Source['estimate'] = async (terms, limit) => detach(this.endpoint.count(terms, limit), this.signal);

  public constructor(public readonly endpoint: Endpoint, public readonly reason: string, private readonly signal: AbortSignal) {}
}

/** The endpoint that a source's quads are from, even if they are read from a copy. */
export function endpointOf(source: Source): Endpoint | undefined {
  return (source as Partial<SourceWithEndpoint>).endpoint;
}

/** The position of the source that has an endpoint, if exactly one has. */
export function soleEndpointOf({ dataset, sourceIndexes }: Catalog): number | undefined {
  const positions = sourceIndexes.filter(position => endpointOf(dataset.sources[position]));
  return positions.length === 1 ? positions[0] : undefined;
}
