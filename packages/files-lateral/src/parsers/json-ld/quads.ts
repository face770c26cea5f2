// Lists the quads of an expanded JSON-LD document.
//
// The `jsonld` package has `toRDF` for this. But that takes quadratic time for a property with many values, reads 1e-7 as 0, and turns the
// double "INF" into NaN.
import type * as RDF from '@rdfjs/types';
import canonicalize from 'canonicalize';
import type { Warn } from '../warn';
import { integerDigits, type Json } from './json';

const RDF_NS = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const IRI = /^(?![^#]*#[^#]*#)[a-z][a-z\d+.-]*:[^ "<>\\^`{|}\p{Cc}]*$/iu;
const LANGUAGE = /^[a-z]+(?:-[a-z\d]+)*$/iu;

/** A node, a value or a list in expanded form. */
export interface Expanded {
  '@id'?: string | null;
  '@type'?: string | string[];
  '@value'?: unknown;
  '@language'?: string;
  '@direction'?: 'ltr' | 'rtl';
  '@list'?: Expanded[];
  '@graph'?: Expanded[];
  '@included'?: Expanded[];
  '@reverse'?: Record<string, Expanded[]>;
}

type Resource = RDF.NamedNode | RDF.BlankNode;

/** As JSON-LD says, but with the seventeenth digit where a double needs it. */
function spellDouble(value: number): string {
  return Number.isFinite(value) ? value.toExponential().replace(/^(-?\d)e/u, '$1.0e').replace(/e\+?/u, 'E') : `${value < 0 ? '-' : ''}INF`;
}

/** A term that is not well-formed is `undefined`. JSON-LD leaves out each quad that would have one. */
export class QuadLister {
  public readonly quads: RDF.Quad[] = [];

  public constructor(
    private readonly factory: RDF.DataFactory,
    private readonly spellings: Json['spellings'],
    private readonly warn: Warn,
  ) {}

  /** A data factory from before RDF 1.2, such as Comunica 4's, has no directions. */
  private get hasDirections(): boolean {
    return this.factory.literal('', { language: 'en', direction: 'ltr' }).direction === 'ltr';
  }

  public addNode(node: Expanded, graph: RDF.Quad_Graph | undefined): Resource | undefined {
    const subject = node['@id'] === undefined ? this.factory.blankNode() : this.resource(node['@id']);
    for (const [key, values] of Object.entries(node) as [string, Expanded[]][]) {
      if (key === '@type') {
        [node['@type']!].flat().forEach(type => this.add(subject, `${RDF_NS}type`, this.resource(type), graph));
      } else if (key === '@graph' || key === '@included') {
        values.forEach(each => this.addNode(each, key === '@graph' ? subject : graph));
      } else if (key === '@reverse') {
        for (const [property, others] of Object.entries(node['@reverse']!)) {
          others.forEach(other => this.add(this.addNode(other, graph), property, subject, graph));
        }
      } else if (!key.startsWith('@')) {
        values.forEach(value => this.add(subject, key, this.object(value, graph, subject !== undefined && IRI.test(key)), graph));
      }
    }
    return subject;
  }

  public warnOfIri(text: string): void {
    this.warn(`${JSON.stringify(text)} is not a valid IRI. Triples with such a term are left out.`, 'IRI');
  }

  private add(subject: Resource | undefined, property: string, object: RDF.Quad_Object | undefined, graph?: RDF.Quad_Graph): void {
    const predicate = this.iri(property);
    if (subject && predicate && object && graph) {
      this.quads.push(this.factory.quad(subject, predicate, object, graph));
    }
  }

  private resource(id: string | null): Resource | undefined {
    if (id?.startsWith('_:')) {
      return this.factory.blankNode(id.slice(2));
    }
    return this.iri(id);
  }

  private iri(text: string | null): RDF.NamedNode | undefined {
    if (text !== null && IRI.test(text)) {
      return this.factory.namedNode(text);
    }
    if (text !== null) {
      this.warnOfIri(text);
    }
  }

  /** @param isUsed Whether the quad that has this object is well-formed so far. If not, a list gives no quads, but its nodes do. */
  private object(item: Expanded, graph: RDF.Quad_Graph | undefined, isUsed: boolean): RDF.Quad_Object | undefined {
    if ('@value' in item) {
      return this.literal(item);
    }
    if (!item['@list']) {
      return this.addNode(item, graph);
    }
    const members = item['@list'].map(member => this.object(member, graph, isUsed));
    const cells: Resource[] = [...members.map(() => this.factory.blankNode()), this.factory.namedNode(`${RDF_NS}nil`)];
    for (const [position, member] of isUsed ? members.entries() : []) {
      this.add(cells[position], `${RDF_NS}first`, member, graph);
      this.add(cells[position], `${RDF_NS}rest`, cells[position + 1], graph);
    }
    return cells[0];
  }

  private literal({ '@value': value, '@type': type, '@language': language, '@direction': direction }: Expanded): RDF.Literal | undefined {
    if (Array.isArray(type)) {
      throw new Error(`A value has an array as its @type: ${JSON.stringify(type)}.`);
    }
    const typed = (text: string, otherwise: string): RDF.Literal | undefined => {
      const datatype = this.iri(type === undefined || type === '@json' ? otherwise : type);
      return datatype && this.factory.literal(text, datatype);
    };
    if (type === '@json') {
      const restore = (_key: string, each: unknown): unknown => typeof each === 'number' ? Number(this.spellings.get(each) ?? each) : each;
      return typed(canonicalize(JSON.parse(JSON.stringify(value, restore)))!, `${RDF_NS}JSON`);
    }
    if (typeof value === 'number') {
      const spelling = this.spellings.get(value);
      const digits = spelling ? integerDigits(spelling) : Number.isSafeInteger(value) ? value.toFixed(0) : undefined;
      return digits && type !== `${XSD}double` ? typed(digits, `${XSD}integer`) : typed(spellDouble(Number(spelling ?? value)), `${XSD}double`);
    }
    if (direction && (language === undefined || !this.hasDirections)) {
      this.warn('The @direction of a string is left out, as only RDF 1.2 has a place for it, and only beside a language.');
    }
    if (language === undefined) {
      return typed(String(value), typeof value === 'boolean' ? `${XSD}boolean` : `${XSD}string`);
    }
    if (LANGUAGE.test(language)) {
      return this.factory.literal(String(value), direction && this.hasDirections ? { language, direction } : language);
    }
    this.warn(`${JSON.stringify(language)} is not a valid language tag. Triples with such a term are left out.`, 'language');
  }
}
