// Recognizes formats that are not read, so that an error can name them. This file also runs in browsers.

const CONVERT = 'Convert it to a format such as Turtle or N-Quads.';
const NOT_RDF = 'It has no RDF triples.';
/** What may come before the root element of an XML document. */
const PROLOG = /^(?:\s|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^>[]*(?:\[[^]*?\]\s*)?>)*/u;
const COMMENTS = /^(?:\s|#.*)*/u;

/** For each format: its name, how its text starts after comments, and what to do. */
const BY_START: [string, RegExp, string][] = [
  ['RDF/JSON', /^\{\s*"[^"@][^"]*"\s*:\s*\{\s*"[^"@:]+:[^"]*"\s*:\s*\[\s*\{\s*"(?:type|value|lang|datatype)"\s*:(?![^]*"@context")/u, CONVERT],
  ['HexTuples', /^\[\s*"[^"]*"\s*,\s*"[^"]*:[^"]*"\s*,\s*"/u, CONVERT],
  ['the SPARQL results format in JSON', /^\{\s*"(?:head"\s*:\s*\{\s*(?:\}|"vars"|"link")|results"\s*:\s*\{\s*"bindings")/u, NOT_RDF],
  ['TriX', /^<(?:\w+:)?trix[\s>]/iu, CONVERT],
  ['OWL/XML', /^<(?:\w+:)?Ontology(?:\s(?![^>]*\b(?:about|ID)\s*=)[^>]*)?>(?![^]*\srdf:(?:about|resource)\s*=)/u, CONVERT],
  ['the SPARQL results format in XML', /^<(?:\w+:)?sparql\s[^>]*sparql-results#/u, NOT_RDF],
  ['OWL Functional Syntax', /^(?:Prefix|Ontology)\s*\(/u, CONVERT],
  ['OWL Manchester Syntax', /^(?:Prefix|Ontology):\s/u, CONVERT],
  ['the OBO format', /^(?:format-version:|\[Term\]\s+id:)/u, CONVERT],
  ['YAML-LD', /^(?:%YAML|(?:---\s+)?["']?@context["']?:)/u, 'Convert it to JSON-LD.'],
  ['the form of a Git LFS pointer', /^version https:\/\/git-lfs/u, 'Fetch its content with `git lfs pull`.'],
  ['HDT', /^\$HDT/u, CONVERT],
  ['RDF4J\'s binary format', /^BRDF/u, CONVERT],
  ['PDF', /^%PDF-/u, CONVERT],
  ['Parquet', /^PAR1/u, CONVERT],
  ['SQLite\'s format', /^SQLite format 3/u, CONVERT],
  ['the form of a tar archive', /^[^]{1,256}\0ustar/u, 'Unpack it, and name its files as sources.'],
  ['UTF-16 without a byte-order mark', /^\0?(?:[ -~\s]\0){3}/u, 'Save it as UTF-8.'],
];

const BY_EXTENSION: Record<string, string | undefined> = {
  rj: 'RDF/JSON', trix: 'TriX', hdt: 'HDT', jelly: 'Jelly', trdf: 'RDF Thrift', rt: 'RDF Thrift', rpb: 'RDF Protobuf', cborld: 'CBOR-LD',
  yamlld: 'YAML-LD', csv: 'CSV', tsv: 'TSV', xlsx: 'Excel\'s format', xls: 'Excel\'s format',
};

function refusal(name: string, advice: string): Error {
  return new Error(`It is in ${name}, which is not supported. ${advice}`);
}

/** The text from the root element on, if it is XML. */
export function afterProlog(head: string): string {
  return head.replace(PROLOG, '');
}

/** The error for a text that could not be read, if its start shows what it is. */
export function foreignFormatError(head: string): Error | undefined {
  const start = afterProlog(head.replace(COMMENTS, ''));
  const found = BY_START.find(([, pattern]) => pattern.test(start));
  return found && refusal(found[0], found[2]);
}

/**
 * Throws for XML or JSON in a format that is not read. Such a text cannot be left to fail in its parser: that of RDF/XML or JSON-LD
 * would make wrong triples of it.
 */
export function refuseForeignXmlOrJson(head: string, format: string): void {
  const error = /(?:xml|json)$/u.test(format) && foreignFormatError(head);
  if (error) {
    throw error;
  }
}

/** The error for a file whose text is no RDF, if its extension tells what it is. */
export function foreignExtensionError(extension: string): Error | undefined {
  const name = Object.hasOwn(BY_EXTENSION, extension) ? BY_EXTENSION[extension] : undefined;
  return name === undefined ? undefined : refusal(name, `${CONVERT} If it is RDF after all, name its format with --format.`);
}
