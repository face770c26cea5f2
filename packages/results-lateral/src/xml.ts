// Writes results in the W3C's XML format, laid out as Comunica lays them out.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Solution, Writer } from './writer';
import { escapeXml, XML_DECLARATION } from './xml-text';

const START = `${XML_DECLARATION}<sparql xmlns="http://www.w3.org/2005/sparql-results#" xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0">\n`;

function attributesOf({ language, direction, datatype }: RDF.Literal): string {
  if (language) {
    return ` xml:lang="${escapeXml(language)}"${direction ? ` its:dir="${direction}"` : ''}`;
  }
  return datatype.value === `${build.XSD}string` ? '' : ` datatype="${escapeXml(datatype.value)}"`;
}

function elementOf(term: RDF.Term, indent: string): string {
  if (term.termType === 'Quad') {
    const parts = (['subject', 'predicate', 'object'] as const)
      .map(part => `${indent}  <${part}>\n${elementOf(term[part], `${indent}    `)}${indent}  </${part}>\n`);
    return `${indent}<triple>\n${parts.join('')}${indent}</triple>\n`;
  }
  const name = term.termType === 'Literal' ? 'literal' : term.termType === 'BlankNode' ? 'bnode' : 'uri';
  return `${indent}<${name}${term.termType === 'Literal' ? attributesOf(term) : ''}>${escapeXml(term.value)}</${name}>\n`;
}

export function xmlWriter(names: string[]): Writer<Solution> {
  const binding = ([name, term]: [string, RDF.Term]): string =>
    `      <binding name="${escapeXml(name)}">\n${elementOf(term, '        ')}      </binding>\n`;
  return {
    head: `${START}  <head>\n${names.map(name => `    <variable name="${escapeXml(name)}"/>\n`).join('')}  </head>\n  <results>\n`,
    item: row => `    <result>\n${[...row].map(binding).join('')}    </result>\n`,
    tail: () => '  </results>\n</sparql>\n',
  };
}

export function xmlBoolean(value: boolean): string {
  return `${START}  <head/>\n  <boolean>${value}</boolean>\n</sparql>\n`;
}
