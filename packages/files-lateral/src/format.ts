// Finds the RDF format of a file, from the user's choice, the file's name or the start of its text.
import { afterProlog, foreignExtensionError, foreignFormatError } from './foreign-formats';

export const RDF_XML = 'application/rdf+xml';
export const JSON_LD = 'application/ld+json';
/** Comunica reads this as XML with RDFa. */
export const XML = 'application/xml';
export const N_TRIPLES = 'application/n-triples';
const [TRIG, N_QUADS] = ['application/trig', 'application/n-quads'];
/** The formats that have one statement on each line. */
export const LINE_FORMATS: string[] = [N_TRIPLES, N_QUADS];

/** For each media type, the file extensions and short names that mean it. */
const FORMAT_NAMES: Record<string, string[]> = {
  'text/turtle': ['ttl', 'turtle'],
  [TRIG]: ['trig'],
  [N_TRIPLES]: ['nt', 'ntriples'],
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

/** Files with these extensions come in several formats. The media type is what a user means by that name, as in `--format owl`. */
const AMBIGUOUS_EXTENSIONS: Record<string, string> = { rdf: RDF_XML, rdfs: RDF_XML, owl: RDF_XML, xml: RDF_XML, json: JSON_LD };

const PACKED_EXTENSIONS = /(?:\.(?:gz|gzip|bz2|zip))+$/u;
const ADVICE = 'Name its format with --format, or lateralFileFormat in the context.';
const TERM = String.raw`(?:<[^\s>]*>|_:\S+|"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^<[^\s>]*>)?)`;
/** One line of N-Triples or N-Quads. */
const STATEMENT = new RegExp(String.raw`^(?:${TERM}\s*){3,4}\.\s*(?:#.*)?$`, 'u');

function extensionOf(name: string): string {
  return /\.(\w+)$/u.exec(name.toLowerCase().replace(PACKED_EXTENSIONS, ''))?.[1] ?? '';
}

function formatNamed(name: string): string | undefined {
  return Object.keys(FORMAT_NAMES).find(type => type === name || FORMAT_NAMES[type].includes(name));
}

export function hasRdfName(name: string): boolean {
  return formatNamed(extensionOf(name)) !== undefined || Object.hasOwn(AMBIGUOUS_EXTENSIONS, extensionOf(name));
}

/** The media type for a name that a user gives a format, such as `ttl`. */
export function chooseFormat(choice: unknown): string {
  const name = String(choice).toLowerCase();
  const format = formatNamed(name) ?? (Object.hasOwn(AMBIGUOUS_EXTENSIONS, name) ? AMBIGUOUS_EXTENSIONS[name] : undefined);
  if (!format) {
    const known = Object.values(FORMAT_NAMES).map(([first]) => first).join(', ');
    throw new Error(`There is no file format ${String(choice)}. The formats are ${known}.`);
  }
  return format;
}

function formatOfXml(head: string, extension: string): string {
  const root = /^<(?:[^\s:>]+:)?([^\s/>]+)/u.exec(afterProlog(head))?.[1];
  if (root?.toLowerCase() === 'html') {
    return extension === 'xml' ? XML : 'text/html';
  }
  // The root of RDF/XML may be any resource. RDFa may declare RDF's namespace too, but has no element or attribute in it.
  const prefix = /xmlns:([\w-]+)\s*=\s*["'](?:http:\/\/www\.w3\.org\/1999\/02\/22-rdf-syntax-ns#|&rdf;)["']/u.exec(head)?.[1];
  const usesRdf = prefix !== undefined && new RegExp(`<${prefix}:(?!RDF\\b)|\\s${prefix}:\\w+\\s*=`, 'u').test(head.split(`<${prefix}:RDF`)[0]);
  return root === 'RDF' || root === 'Description' || usesRdf || (extension !== 'xml' && hasRdfName(`.${extension}`)) ? RDF_XML : XML;
}

function linesOf(head: string): string[] {
  return head.split(/[\r\n]+/u).map(line => line.trim()).filter(line => line && !line.startsWith('#'));
}

/** Chooses between N-Quads and TriG. The TriG parser also reads Turtle and N-Triples, but not N-Quads. */
function formatOfText(head: string, extension: string): string {
  // The head may end in the middle of a line, so the last line is not matched as a statement unless it is the only one.
  const lines = linesOf(head);
  if (lines.length > 0 && !/^(?:[<[({]|_:|@?(?:prefix|base|version)\b|graph\b)/iu.test(lines[0])) {
    throw foreignFormatError(head) ?? foreignExtensionError(extension) ??
      new Error(`It starts with ${JSON.stringify(lines[0].slice(0, 30))}, as no RDF format does. ${ADVICE}`);
  }
  return lines.length > 0 && lines.slice(0, Math.max(1, lines.length - 1)).every(line => STATEMENT.test(line)) ? N_QUADS : TRIG;
}

/** Whether a text starts with a declaration, a comment, a tag with an attribute, or a tag that its end closes. */
export function looksLikeXml(head: string): boolean {
  return /^\s*<(?:\?x[\w-]+\s|!--|!DOCTYPE|[\w:.-]+\s+[\w:.-]+\s*=|html>(?!\s*<[a-z]+:[/\w])|([\w:.-]+)>[^]*<\/\1>\s*$)/iu.test(head);
}

/**
 * The media type of a document, from its name and the start of its text. Text that is plainly XML or JSON overrules the name, unless the
 * name says HTML, SVG or SHACL Compact, or says N-Triples or N-Quads of a text that has such a line.
 */
export function findFormat(name: string, head: string): string {
  const extension = extensionOf(name);
  const named = formatNamed(extension);
  if (named && (/html|svg|shaclc/u.test(named) || (LINE_FORMATS.includes(named) && linesOf(head).some(line => STATEMENT.test(line))))) {
    return named;
  }
  if (looksLikeXml(head)) {
    return formatOfXml(head, extension);
  }
  if (/^\s*(?:\{\s*"[^"]*"\s*:|\[\s*\{\s*")/u.test(head)) {
    return JSON_LD;
  }
  return named ?? (/^\s*(?:\{\s*\}|\[\s*\])\s*$/u.test(head) ? JSON_LD : formatOfText(head, extension));
}

/**
 * The prefixes that the start of a document declares, in any format. This is a rough reading, which is enough for shortening IRIs in tables
 * and for advice in error messages.
 */
export function prefixesIn(head: string): Record<string, string> {
  const declarations = [
    /\bprefix\s+([\w.-]*):\s*<([^\s<>]*)>/giu,
    /\bxmlns:([\w.-]+)\s*=\s*["'](\w+:[^\s"'<>]*)["']/gu,
    /"([\w.-]+)"\s*:\s*"(\w+:[^\s"<>]*[#/])"/gu,
  ];
  const code = head.replaceAll(/^[ \t]*#.*/gmu, '');
  return Object.fromEntries(declarations.flatMap(pattern => [...code.matchAll(pattern)].map(([, name, iri]) => [name, iri])));
}
