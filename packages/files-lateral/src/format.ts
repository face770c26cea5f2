export const RDF_XML = 'application/rdf+xml';
export const JSON_LD = 'application/ld+json';
/** Comunica reads this as XML with RDFa. */
export const XML = 'application/xml';
const [TRIG, N_QUADS] = ['application/trig', 'application/n-quads'];

/** The formats, each with the extensions and names that mean it. */
const NAMES: Record<string, string[]> = {
  'text/turtle': ['ttl', 'turtle'],
  [TRIG]: ['trig'],
  'application/n-triples': ['nt', 'ntriples'],
  [N_QUADS]: ['nq', 'nquads'],
  'text/n3': ['n3'],
  [JSON_LD]: ['jsonld'],
  [RDF_XML]: ['rdfxml'],
  'text/html': ['html', 'htm'],
  'application/xhtml+xml': ['xhtml', 'xht'],
  'image/svg+xml': ['svg', 'svgz'],
  'text/shaclc': ['shaclc', 'shc'],
  'text/shaclc-ext': ['shaclce', 'shce'],
};

/** Files with these extensions come in several formats. Each has the one that a user means by that name. */
const VAGUE: Record<string, string> = { rdf: RDF_XML, rdfs: RDF_XML, owl: RDF_XML, xml: RDF_XML, json: JSON_LD };

const PACKED = /(?:\.(?:gz|gzip|bz2|zip))+$/u;
const ADVICE = 'Name its format with --format, or lateralFileFormat in the context.';
const TERM = String.raw`(?:<[^\s>]*>|_:\S+|"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^<[^\s>]*>)?)`;
const STATEMENT = new RegExp(String.raw`^(?:${TERM}\s*){3,4}\.\s*(?:#.*)?$`, 'u');

function extensionOf(name: string): string {
  return /\.(\w+)$/u.exec(name.toLowerCase().replace(PACKED, ''))?.[1] ?? '';
}

function formatNamed(name: string): string | undefined {
  return Object.keys(NAMES).find(type => type === name || NAMES[type].includes(name));
}

export function hasRdfName(name: string): boolean {
  return formatNamed(extensionOf(name)) !== undefined || Object.hasOwn(VAGUE, extensionOf(name));
}

/** The media type for a name that a user gives a format, such as `ttl`. */
export function chooseFormat(choice: unknown): string {
  const name = String(choice).toLowerCase();
  const format = formatNamed(name) ?? (Object.hasOwn(VAGUE, name) ? VAGUE[name] : undefined);
  if (!format) {
    throw new Error(`There is no file format ${String(choice)}. The formats are ${Object.values(NAMES).map(([first]) => first).join(', ')}.`);
  }
  return format;
}

function kindOfXml(head: string, extension: string): string {
  const root = /<(?![?!])(?:[\w.-]+:)?([\w.-]+)[^>]*/u.exec(head.replaceAll(/<!--[^]*?-->|<!DOCTYPE[^>[]*\[[^]*?\]\s*>/gu, ''));
  if (root?.[1].toLowerCase() === 'html') {
    return extension === 'xml' ? XML : 'text/html';
  }
  if (root?.[1] === 'Ontology' && !/:about\s*=/u.test(root[0])) {
    throw new Error('It is in OWL/XML, which is not RDF. Save it as RDF/XML or Turtle.');
  }
  // The parser would take that resource for a blank node.
  if (root && root[1] !== 'RDF' && /\srdf:(?:about|ID|nodeID)\s*=/u.test(root[0])) {
    throw new Error('It is RDF/XML with a resource as its root. Put an rdf:RDF element around that.');
  }
  return root?.[1] === 'RDF' || (extension !== 'xml' && hasRdfName(`.${extension}`)) ? RDF_XML : XML;
}

/** TriG takes in Turtle and N-Triples, but not N-Quads. */
function kindOfText(head: string): string {
  // The last line may go on beyond the head.
  const lines = head.split(/[\r\n]+/u).map(line => line.trim()).filter(line => line && !line.startsWith('#'));
  if (lines.length > 0 && !/^(?:[<[({]|_:|@?(?:prefix|base|version)\b|graph\b)/iu.test(lines[0])) {
    throw new Error(`It starts with ${JSON.stringify(lines[0].slice(0, 30))}, as no RDF format does. ${ADVICE}`);
  }
  return lines.length > 0 && lines.slice(0, Math.max(1, lines.length - 1)).every(line => STATEMENT.test(line)) ? N_QUADS : TRIG;
}

/** The media type of a document, from its name and the start of its text. What is plainly XML or JSON is that under any name. */
export function findFormat(name: string, head: string): string {
  const extension = extensionOf(name);
  const named = formatNamed(extension);
  if (named && /html|svg|shaclc/u.test(named)) {
    return named;
  }
  if (/^\s*<(?:\?xml|!--|!DOCTYPE|[\w:.-]+\s+[\w:.-]+\s*=|html>)/iu.test(head)) {
    return kindOfXml(head, extension);
  }
  if (/^\s*(?:\{\s*"[^"]*"\s*:|\[\s*\{\s*")/u.test(head)) {
    return JSON_LD;
  }
  return named ?? (/^\s*(?:\{\s*\}|\[\s*\])\s*$/u.test(head) ? JSON_LD : kindOfText(head));
}

/** The prefixes that the start of a document declares, in any format. A rough reading will do for names in tables and in advice. */
export function prefixesIn(head: string): Record<string, string> {
  const forms = [
    /\bprefix\s+([\w.-]*):\s*<([^\s<>]*)>/giu,
    /\bxmlns:([\w.-]+)\s*=\s*["'](\w+:[^\s"'<>]*)["']/gu,
    /"([\w.-]+)"\s*:\s*"(\w+:[^\s"<>]*[#/])"/gu,
  ];
  return Object.fromEntries(forms.flatMap(form => [...head.matchAll(form)].map(([, name, iri]) => [name, iri])));
}
