// Chooses the media type of a result from the request's `Accept` header.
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

/**
 * The best of the offers. A type that the client names comes before one that only a wildcard matches. After that the client's quality
 * decides, and a standard type wins a tie. Throws with status 406 if the client accepts none, unless an update has been run.
 */
export function negotiate(accept: string | undefined, form: Form, offers: Offer[]): string {
  const isDefault = ({ type, qts }: { type: string; qts: number }): number => Number(qts <= 2 && type === DEFAULT_TYPES[form]);
  const [best] = choose(offers.map(offer => ({ ...offer })), { headers: { accept } }).filter(({ qt }) => qt > 0).sort((a, b) =>
    b.qts - a.qts || b.qt - a.qt || isDefault(b) - isDefault(a) ||
    Number(isProprietary(a.type)) - Number(isProprietary(b.type)) || b.preference - a.preference);
  if (!best && form !== 'void') {
    const types = offers.map(({ type }) => type).filter(type => type.includes('/')).join(', ');
    throw new HttpError(406, `This result cannot be written in a type that the request accepts. Accept one of ${types}.`);
  }
  return best?.type ?? DEFAULT_TYPES[form];
}
