// Writes a graph as RDF/XML, for which Comunica has no serializer.
import type * as RDF from '@rdfjs/types';
import type { Writer } from './writer';
import { escapeXml, XML_DECLARATION } from './xml-text';

const RDF_NAMESPACE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const ITS = ' rdf:version="1.2" xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0"';
/** The names in RDF's namespace that belong to the syntax, and so cannot be properties. */
const SYNTAX_NAME = /^(?:RDF|Description|ID|about(?:Each(?:Prefix)?)?|bagID|datatype|li|nodeID|parseType|resource|annotation\w*|version)$/u;
/** XML allows every letter in a name, but for three of Latin-1. */
const NAME_START = /[^\P{L}ªµº]|_/u;
const NAME_PART = /[^\P{L}ªµº]|[\p{M}\d_.-]/u;

function refuse(what: string): never {
  throw new Error(`RDF/XML cannot hold ${what}. Ask for another format, such as Turtle or N-Quads.`);
}

/** Splits a property's IRI into a namespace and the longest XML name at its end. */
function splitProperty(iri: string): [namespace: string, name: string] {
  let start = iri.length;
  for (let position = iri.length - 1; position > 0 && NAME_PART.test(iri[position]); position--) {
    start = NAME_START.test(iri[position]) ? position : start;
  }
  const [namespace, name] = [iri.slice(0, start), iri.slice(start)];
  return name && !(namespace === RDF_NAMESPACE && SYNTAX_NAME.test(name)) ? [namespace, name] : refuse(`the property <${iri}>`);
}

/** The attribute that names an IRI or a blank node. A label is escaped to an XML name, so that different labels stay different. */
function reference(term: RDF.Term, iriAttribute: 'about' | 'resource'): string {
  if (term.termType === 'BlankNode') {
    return `rdf:nodeID="b${term.value.replaceAll(/\W/gu, each => `-${each.codePointAt(0)!}-`)}"`;
  }
  return term.termType === 'NamedNode' ? `rdf:${iriAttribute}="${escapeXml(term.value)}"` : refuse('a literal or a triple term as a subject');
}

function literalAttributes({ language, direction, datatype }: RDF.Literal): string {
  if (language) {
    return ` xml:lang="${escapeXml(language)}"${direction ? `${ITS} its:dir="${direction}"` : ''}`;
  }
  return datatype.value === 'http://www.w3.org/2001/XMLSchema#string' ? '' : ` rdf:datatype="${escapeXml(datatype.value)}"`;
}

function description({ subject, predicate, object, graph }: RDF.BaseQuad): string {
  if (graph.termType !== 'DefaultGraph') {
    refuse('a named graph');
  }
  const [namespace, name] = splitProperty(predicate.value);
  const start = `<p:${name} xmlns:p="${escapeXml(namespace)}"`;
  const property = object.termType === 'Literal' ? `${start}${literalAttributes(object)}>${escapeXml(object.value)}</p:${name}>` :
    object.termType === 'Quad' ? `${start} rdf:version="1.2" rdf:parseType="Triple">${description(object)}</p:${name}>` :
    `${start} ${reference(object, 'resource')}/>`;
  return `<rdf:Description ${reference(subject, 'about')}>${property}</rdf:Description>`;
}

/** Writes a line for each triple. */
export const RDF_XML_WRITER: Writer<RDF.BaseQuad> = {
  head: `${XML_DECLARATION}<rdf:RDF xmlns:rdf="${RDF_NAMESPACE}">\n`,
  item: quad => `  ${description(quad)}\n`,
  tail: () => '</rdf:RDF>\n',
};
