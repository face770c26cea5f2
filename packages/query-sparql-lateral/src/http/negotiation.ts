// Chooses the media type of a result from the request's `Accept` header.
import { RDF_XML } from '@comunica-lateral/files-lateral/lib/format';
import { choose } from 'negotiate';
import type { Form } from '../rows';
import { HttpError } from './HttpError';

/** A media type in which a result can be written, with the engine's own preference for it. */
export interface Offer {
  type: string;
  preference: number;
}

const SPARQL_JSON = 'application/sparql-results+json';
const DEFAULT_TYPES: Record<Form, string> = { bindings: SPARQL_JSON, boolean: SPARQL_JSON, quads: 'application/trig', void: 'simple' };

/** Whether a type is one that only Comunica knows, such as `table`, or its own JSON. */
function isProprietary(type: string): boolean {
  return type === 'application/json' || !type.includes('/');
}

/** Whether only a full wildcard matches an offer. `qts` is the negotiation library's measure of how exactly `Accept` names a type. */
function isUnnamed({ qts }: { qts: number }): boolean {
  return qts <= 2;
}

/** The offers that a header accepts, with the best one first. */
function rank(accept: string | undefined, form: Form, offers: Offer[]): Offer[] {
  const isDefault = (offer: Offer & { qts: number }): number => Number(isUnnamed(offer) && offer.type === DEFAULT_TYPES[form]);
  return choose(offers.map(offer => ({ ...offer })), { headers: { accept } }).filter(({ qt }) => qt > 0).sort((a, b) =>
    b.qts - a.qts || b.qt - a.qt || isDefault(b) - isDefault(a) ||
    Number(isProprietary(a.type)) - Number(isProprietary(b.type)) || b.preference - a.preference);
}

/**
 * The best of the offers. A type that the client names comes before one that only a wildcard matches. After that the client's quality
 * decides, and a standard type wins a tie. Throws with status 406 if the client accepts none, unless an update has been run.
 */
export function negotiate(accept: string | undefined, form: Form, offers: Offer[]): string {
  // A client that names only XML or text in general gets the XML format or the default.
  const widened = accept?.replaceAll(/(?:application|text)\/xml\b/giu, form === 'quads' ? RDF_XML : 'application/sparql-results+xml')
    .replaceAll(/text\/(?:plain|html)\b/giu, '*/*');
  const [best] = [accept, widened].flatMap(header => rank(header, form, offers));
  if (!best && form !== 'void') {
    const types = offers.map(({ type }) => type).filter(type => type.includes('/')).join(', ');
    throw new HttpError(406, `This result cannot be written in a type that the request accepts. Accept one of ${types}.`);
  }
  return best?.type ?? DEFAULT_TYPES[form];
}
