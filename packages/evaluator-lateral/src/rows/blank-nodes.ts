import type * as RDF from '@rdfjs/types';

// A blank node's label says where it is from, since expressions keep nothing of a blank node but its label.

const FROM_ENDPOINT = /^remote_(\d+)_(\d+)_/u;
const FROM_ANYWHERE = /^(?:bc_[^_]+|remote_\d+_\d+|made_\d+)_/u;

let counter = 0;

/** Never gives the same number twice. */
export function nextNumber(): number {
  return ++counter;
}

/** An endpoint's labels only hold within one response. */
export function endpointLabel(endpoint: number, response: number, label: string): string {
  return `remote_${endpoint}_${response}_${label}`;
}

/** `BNODE("x")` is one node within a solution, and another in the next. */
export function madeLabel(solution: number, label: string): string {
  return `made_${solution}_${label}`;
}

/** The numbers of the endpoint and the response that a blank node came from, if any. */
export function originOf(term: RDF.Term | undefined): { endpoint: number; response: number } | undefined {
  const origin = term?.termType === 'BlankNode' ? FROM_ENDPOINT.exec(term.value) : undefined;
  return origin ? { endpoint: Number(origin[1]), response: Number(origin[2]) } : undefined;
}

export function endpointOf(term: RDF.Term | undefined): number | undefined {
  return originOf(term)?.endpoint;
}

/** The source and label behind one of Comunica's skolemized labels. */
export function splitLabel(label: string): { source: string; label: string } | undefined {
  const parts = /^bc_([^_]+)_(.*)$/su.exec(label);
  return parts ? { source: parts[1], label: parts[2] } : undefined;
}

/** A blank node's label inside a source, or nothing if it is from elsewhere. One that a user passed in has no origin. */
export function labelIn(source: string, label: string): string | undefined {
  const prefix = `bc_${source}_`;
  if (label.startsWith(prefix)) {
    return label.slice(prefix.length);
  }
  return FROM_ANYWHERE.test(label) ? undefined : label;
}

/** Separate requests cannot answer the query, though no server failed. SERVICE SILENT does not hide it. */
export class BlankNodeError extends Error {
  /** @param endpoint Its number, unless Comunica asks it. */
  public constructor(public readonly endpoint: number | undefined, url = 'an endpoint') {
    super(`A blank node from ${url} is needed beyond its response. SPARQL cannot name a blank node in a ` +
      'request, and its label only holds within one response. Correlate on an IRI, or leave it out with ' +
      'FILTER(!isBlank(…)).');
  }

  public because(cause: Error): this {
    return Object.assign(this, { cause, message: `${this.message} One request for all that must agree failed: ${cause.message}` });
  }
}

/** Two different labels may still be one node if they are from different responses of one endpoint. */
export function assertComparable(a: RDF.Term, b: RDF.Term): void {
  if (a.termType === 'BlankNode' && b.termType === 'BlankNode') {
    const [first, second] = [originOf(a), originOf(b)];
    if (first && first.endpoint === second?.endpoint && first.response !== second.response) {
      throw new BlankNodeError(first.endpoint);
    }
  }
}
