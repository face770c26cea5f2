// Writes results in the W3C's JSON format, laid out as Comunica lays them out.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Solution, Writer } from './writer';

function toJson(term: RDF.Term): object {
  const { value } = term;
  switch (term.termType) {
    case 'Literal':
      return term.language ?
        { value, 'type': 'literal', 'xml:lang': term.language, 'its:dir': term.direction || undefined } :
        { value, type: 'literal', datatype: term.datatype.value === `${build.XSD}string` ? undefined : term.datatype.value };
    case 'Quad':
      return { value: { subject: toJson(term.subject), predicate: toJson(term.predicate), object: toJson(term.object) }, type: 'triple' };
    default:
      return { value, type: term.termType === 'BlankNode' ? 'bnode' : 'uri' };
  }
}

/** @param countRequests Gives the figure for Comunica's member `metadata`, if the result is to have one. */
export function jsonWriter(names: string[], countRequests?: () => number): Writer<Solution> {
  let rows = 0;
  return {
    head: `{"head": ${JSON.stringify({ vars: names })},\n"results": { "bindings": [\n`,
    item: row => (rows++ > 0 ? ',\n' : '') + JSON.stringify(Object.fromEntries([...row].map(([name, term]) => [name, toJson(term)]))),
    tail: () => `\n]}${countRequests ? `,\n"metadata": { "httpRequests": ${countRequests()} }` : ''}}\n`,
  };
}

export function jsonBoolean(value: boolean): string {
  return `{"head": {},\n"boolean":${value}\n}\n`;
}
