// The kind of source for SPARQL endpoints.
import { ENDPOINT_PUSHDOWNS } from '@comunica-lateral/endpoints-lateral/lib/pushdowns';
import { Endpoint } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint';
import { EndpointCopier } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint-copier';
import { EndpointSource, type SourceWithEndpoint } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint-source';
import { openInMemory } from '@comunica-lateral/stores-lateral/lib/open-in-memory';
import { SAME_LABELS } from '@comunica-lateral/stores-lateral/lib/skolemizer';
import { KEYS } from '../../context-keys';
import type { IdentifiedSource } from '../identify-source';
import type { OpenedSource, SourceKind, SourceOptions } from '../source-kind';
import { openStore } from '../store/kind';
import { connect, mayGetLogin } from './http';

/** An endpoint that is both a source and a SERVICE target gets one object, so that it recognizes its own blank nodes in both. */
function endpointFor(address: string, { endpoints, loginOrigins }: SourceOptions, create: () => Endpoint): Endpoint {
  const key = JSON.stringify([address, loginOrigins]);
  return endpoints.get(key) ?? endpoints.set(key, create()).get(key)!;
}

function connectTo(identified: IdentifiedSource, options: SourceOptions): Endpoint {
  const { engine, loginOrigins } = options;
  // A service description may name an address on another origin, which must not get the login.
  const { url, fallbackUrl } = identified.endpoint!;
  const keepsOrigin = mayGetLogin(fallbackUrl, loginOrigins) && !mayGetLogin(url, loginOrigins);
  const connection = connect(engine, { ...identified, endpoint: { ...identified.endpoint!, url: keepsOrigin ? fallbackUrl : url } });
  const dataFactory = identified.context.getSafe(KEYS.dataFactory);
  return new Endpoint(connection, { ...options, dataFactory, traits: engine.cache.serverTraits });
}

/** The source for an endpoint. If its subgraph has been fetched, the source reads that copy instead. */
function sourceOf(
  endpoint: Endpoint, reason: string, identified: IdentifiedSource, options: SourceOptions,
): OpenedSource & SourceWithEndpoint {
  const { budget, signal, subgraphs } = options;
  const { context } = identified;
  const subgraph = subgraphs.get(endpoint.name);
  if (subgraph) {
    const copied = { ...identified, id: `e${endpoint.id}`, context: context.delete(KEYS.unionDefaultGraph) };
    return { ...openStore(subgraph, `copied from ${reason} in one request, for its blank nodes`, copied, options), endpoint, callsServices: true };
  }
  const copier = new EndpointCopier(endpoint, budget, context.getSafe(KEYS.dataFactory), store =>
    openInMemory(store, { reason: `copied from ${endpoint.url}`, labels: SAME_LABELS, budget }));
  return Object.assign(new EndpointSource(endpoint, reason, signal), { copier });
}

/** Opens the target of a SERVICE as an endpoint whose requests all go through another. */
export function openRelayed(target: string, via: Endpoint, identified: IdentifiedSource, options: SourceOptions): OpenedSource {
  return sourceOf(endpointFor(`${via.id} ${target}`, options, () => via.relayTo(target)), `${target}, through ${via.url}`, identified, options);
}

export const ENDPOINT_KIND: SourceKind = {
  open(identified, options) {
    const url = identified.endpoint?.url;
    return url ? sourceOf(endpointFor(url, options, () => connectTo(identified, options)), url, identified, options) : undefined;
  },
  pushdowns: ENDPOINT_PUSHDOWNS,
};
