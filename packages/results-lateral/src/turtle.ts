// Writes Turtle and TriG with prefixes. Comunica's serializer can be given prefixes too, but it then writes an IRI such as
// <geo:48> without its brackets if there is a prefix `geo:`, and so changes the data.
import { build, isWritable, shortName } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { termToString } from 'rdf-string-ttl';
import type { Writer } from './writer';

/** The context entry with the prefixes for a result in Turtle or TriG. Without it, Comunica's serializer writes the result. */
export const RESULT_PREFIXES = '@comunica-lateral/results-lateral:prefixes';
export const TYPES_WITH_PREFIXES: ReadonlySet<string> = new Set(['text/turtle', 'application/trig']);

const PREFIX_NAME = /^(?:[A-Za-z][\w.-]*(?<!\.))?$/u;
const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
/** The literals that Turtle can write without quotes. */
const BARE: Record<string, RegExp> = {
  [`${build.XSD}integer`]: /^[+-]?\d+$/u,
  [`${build.XSD}decimal`]: /^[+-]?\d*\.\d+$/u,
  [`${build.XSD}boolean`]: /^(?:true|false)$/u,
};

/** Consecutive quads share their graph, subject and predicate. A prefix that Turtle cannot declare is left out. */
export function turtleWriter(given: Record<string, string>): Writer<RDF.Quad> {
  const declared = Object.entries(given).filter(([name, iri]) => PREFIX_NAME.test(name) && isWritable(build.DF.namedNode(iri)));
  const prefixes = Object.fromEntries(declared);

  function write(term: RDF.Term): string {
    if (term.termType === 'Quad') {
      return `<<( ${[term.subject, term.predicate, term.object].map(write).join(' ')} )>>`;
    }
    if (term.termType === 'Literal' && !term.language && term.datatype.value !== `${build.XSD}string`) {
      const isBare = Object.hasOwn(BARE, term.datatype.value) && BARE[term.datatype.value].test(term.value);
      return isBare ? term.value : `${termToString(build.DF.literal(term.value))}^^${write(term.datatype)}`;
    }
    const short = term.termType === 'NamedNode' ? shortName(term.value, prefixes) : '<';
    return short.startsWith('<') ? termToString(term) : short;
  }

  let last: RDF.Quad | undefined;
  const close = (): string => !last ? '' : last.graph.termType === 'DefaultGraph' ? ' .\n' : ' .\n}\n';
  return {
    head: declared.map(([name, iri]) => `@prefix ${name}: <${iri}> .\n`).join('') + (declared.length > 0 ? '\n' : ''),
    item(quad): string {
      const { subject, predicate, object, graph } = quad;
      const verb = (): string => predicate.value === TYPE ? 'a' : write(predicate);
      let start: string;
      if (!last?.graph.equals(graph)) {
        start = `${close()}${graph.termType === 'DefaultGraph' ? '' : `${write(graph)} {\n`}${write(subject)} ${verb()}`;
      } else if (last.subject.equals(subject)) {
        start = last.predicate.equals(predicate) ? ',' : ` ;\n    ${verb()}`;
      } else {
        start = ` .\n${write(subject)} ${verb()}`;
      }
      last = quad;
      return `${start} ${write(object)}`;
    },
    tail: close,
  };
}
