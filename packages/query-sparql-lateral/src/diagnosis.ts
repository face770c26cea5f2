// Turns the engine's error messages into plain explanations, with their positions in the query, for the programs and the workbench.
import { prefixesOf } from '@comunica-lateral/algebra-lateral/internal';
import { STRING_IRI_OR_COMMENT } from '@comunica-lateral/files-lateral/lib/query-text';
import { distance } from 'fastest-levenshtein';
import { FUNCTIONS, KEYWORDS } from './keywords';

/** What is wrong with a stretch of a query's text. */
export interface Diagnosis {
  from: number;
  to: number;
  cause: string;
  /** The prefix that is not declared, if that is the cause. */
  prefix?: string;
}

const NAME_CHARACTER = /[\p{L}\p{N}_]/u;
/** Of a longer token, only the start is quoted and compared with the keywords. */
const MAX_TOKEN_LENGTH = 80;

/** What SPARQL has for the words of SQL that slip into queries. */
const SPELLINGS: Record<string, string> = { AND: '&&', OR: '||', NOT: 'NOT EXISTS, NOT IN or !', LIKE: 'REGEX or CONTAINS' };

/** The text with its strings, IRIs and comments replaced by spaces, so that offsets stay the same. */
export function codeOf(text: string): string {
  return text.replaceAll(STRING_IRI_OR_COMMENT, part => ' '.repeat(part.length));
}

/** The word in `words` with the least edit distance to `word`, or `undefined` if none is near enough to be what was meant. */
export function nearest(word: string, words: string[]): string | undefined {
  const distanceTo = (other: string): number => distance(word.toLowerCase(), other.toLowerCase());
  const best = words.reduce((least, other) => distanceTo(other) < distanceTo(least) ? other : least);
  return distanceTo(best) <= Math.max(2, word.length / 3) && distanceTo(best) < word.length - 1 ? best : undefined;
}

function offsetOf(text: string, line: number, column: number): number {
  return text.split('\n').slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
}

function tokenAt(text: string, from: number): { from: number; to: number } {
  return { from, to: from + (/^(?:[?$@]?[\p{L}\p{N}_:-]+|[^])/u.exec(text.slice(from, from + MAX_TOKEN_LENGTH))?.[0].length ?? 0) };
}

/** What is wrong with a character that SPARQL does not have. Those that cannot be seen, or look like others, are named. */
function describeCharacter(character: string): string | undefined {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/^\p{Z}$/u.test(character)) {
    return `This is ${character === '\u00A0' ? 'a no-break space' : 'a special space'} (${code}). Replace it with an ordinary space.`;
  }
  if (/^\p{C}$/u.test(character)) {
    return `This is an invisible character (${code}). Delete it.`;
  }
  return /^[\u2018-\u201F]$/u.test(character) ? `This is a typographic quote (${code}). Write " in its place.` : undefined;
}

/**
 * Explains a lexer error. The lexer fails in the middle of a word such as `SELECTT`, after it has taken the keywords that the word starts
 * with, so this goes back to the start of the word.
 */
function diagnoseUnknownToken(text: string, offset: number): Diagnosis {
  let from = offset;
  while (from > 0 && NAME_CHARACTER.test(text[offset]) && NAME_CHARACTER.test(text[from - 1])) {
    from--;
  }
  const place = tokenAt(text, from);
  const word = text.slice(from, place.to);
  if (Object.hasOwn(SPELLINGS, word.toUpperCase())) {
    return { ...place, cause: `${word} cannot stand here. Write ${SPELLINGS[word.toUpperCase()]}.` };
  }
  const meant = NAME_CHARACTER.test(word) && nearest(word, [...KEYWORDS, ...FUNCTIONS]);
  const cause = /["']/u.test(word) ?
    'This string is not closed, or has a bad escape.' :
    describeCharacter(word) ?? `${JSON.stringify(word)} is not SPARQL.`;
  return { ...place, cause: meant ? `${cause} Did you mean ${meant}?` : cause };
}

/**
 * What to write instead, for the slips on which the parser only says which token it expected.
 * @param before The code before the token.
 */
function adviceOn(token: string, before: string, wanted: string | undefined): string | undefined {
  const isInSelect = /\bSELECT\b[^{}]*$/iu.test(before) && !/\bWHERE\s*$/iu.test(before);
  const isOutsideParentheses = (code: string): boolean => code.split('(').length === code.split(')').length;
  if (token === ',' && /(?:[?$][\p{L}\p{N}_]+|\))\s*$/u.test(before) && (isOutsideParentheses(before) || /\bVALUES\b[^}]*$/iu.test(before))) {
    return 'Separate variables with spaces, and not with commas.';
  }
  if (isInSelect && (wanted === 'AS' || (isOutsideParentheses(before) &&
    (/^(?:AS|[-+*/])$/iu.test(token) || FUNCTIONS.some(name => name.toUpperCase() === token.toUpperCase()))))) {
    return 'In a SELECT, an expression needs a name, and parentheses around both: (COUNT(?x) AS ?n).';
  }
  if (/\b(?:FILTER|HAVING)\s*$/iu.test(before)) {
    return 'Put the condition in parentheses.';
  }
  if (/\bVALUES\b[^{}]*\{[^{}]*$/iu.test(before)) {
    return 'VALUES takes only IRIs, literals and UNDEF.';
  }
  if (token === '=' && before.endsWith('=')) {
    return 'Compare with a single =.';
  }
  if (/^ORDER$/iu.test(token) && /\b(?:LIMIT|OFFSET)\s+\d+\s*$/iu.test(before)) {
    return 'ORDER BY comes before LIMIT and OFFSET.';
  }
  if (/^@(?:prefix|base)$/u.test(token)) {
    return 'Write PREFIX or BASE, without @ and without the final dot.';
  }
  const isTerm = /^(?:[?$<[]|_:|a$|[\p{L}\p{N}_-]*:)/u.test(token);
  return wanted === '}' && isTerm ? 'A dot is missing before it, or a semicolon if the subject stays the same.' : undefined;
}

/** Explains a grammar error. `offset` is `undefined` if the parser ran into the end of the query. */
function diagnoseUnexpectedToken(text: string, offset: number | undefined, message: string): Diagnosis {
  const wanted = /Expecting (?:token of type )?--> (\S+) <--/u.exec(message)?.[1];
  const expected = wanted ? ` Expected ${wanted}.` : '';
  const direction = /\b(ASC|DESC)\s*$/iu.exec(codeOf(text.slice(0, offset)));
  if (direction) {
    return { ...tokenAt(text, direction.index), cause: `${direction[1]} comes before its key, as in ORDER BY ${direction[1]}(?x).` };
  }
  if (offset === undefined) {
    const end = text.trimEnd().length;
    return { from: end, to: end, cause: `The query ends too early.${expected}` };
  }
  const place = tokenAt(text, offset);
  const token = text.slice(place.from, place.to);
  const advice = adviceOn(token, codeOf(text.slice(0, offset)), wanted);
  return { ...place, cause: `${token} cannot stand here.${advice ? ` ${advice}` : expected}` };
}

/** The place of the first call of a function, whether its IRI is written in full or with a prefix. */
function placeOfCall(text: string, iri: string): { from: number; to: number } | undefined {
  const prefixed = Object.entries(prefixesOf(text)).filter(([, namespace]) => iri.startsWith(namespace))
    .map(([name, namespace]) => `${name}:${iri.slice(namespace.length)}`);
  const call = [...text.matchAll(/(?:<[^<>\s]*>|(?<![\p{L}\p{N}_.-])[\p{L}\p{N}_.-]*:[\p{L}\p{N}_.-]*)(?=\s*\()/gu)]
    .find(([name]) => name === `<${iri}>` || prefixed.includes(name));
  return call && { from: call.index, to: call.index + call[0].length };
}

/**
 * Locates and explains an error from Comunica's parser or ours. Both give only a message, so the position is read from that. Gives
 * `undefined` for any other error.
 */
export function diagnose(text: string, { message }: Error): Diagnosis | undefined {
  const position = / at line (\d+), column (\d+)/u.exec(message);
  const errorOffset = position ? offsetOf(text, Number(position[1]), Number(position[2])) : undefined;
  if (message.startsWith('unexpected character: ')) {
    return diagnoseUnknownToken(text, errorOffset ?? Number(/at offset: (\d+)/u.exec(message)?.[1]));
  }
  if (message.startsWith('Parse error')) {
    const caret = /^Parse error on line (\d+)\n[^\n]*\n(-*)\^/u.exec(message);
    return diagnoseUnexpectedToken(text, caret ? offsetOf(text, Number(caret[1]), caret[2].length + 1) : undefined, message);
  }
  const prefix = /^Unknown prefix: (\S*)$/u.exec(message)?.[1];
  if (prefix !== undefined) {
    const use = [...codeOf(text).matchAll(/(?<![\p{L}\p{N}_?$:-])(\p{L}[\p{L}\p{N}_.-]*)?:/gu)].find(([, name = '']) => name === prefix);
    return { ...tokenAt(text, use?.index ?? 0), cause: `The prefix ${prefix}: is not declared.`, prefix };
  }
  if (errorOffset !== undefined && message.startsWith('Syntax error at ')) {
    return { ...tokenAt(text, errorOffset), cause: message.slice(message.indexOf(': ') + 2) };
  }
  const relative = /^Cannot resolve relative IRI (\S*) because/u.exec(message)?.[1];
  if (relative !== undefined && text.includes(`<${relative}>`)) {
    const from = text.indexOf(`<${relative}>`);
    return { from, to: from + relative.length + 2, cause: `<${relative}> is a relative IRI, and the query has no BASE.` };
  }
  const unknown = /^The function <(\S+)> is not known/u.exec(plainMessage(message))?.[1];
  const call = unknown && placeOfCall(text, unknown);
  if (call) {
    return { ...call, cause: plainMessage(message) };
  }
  // A scope error: the right side of a LATERAL assigns a variable of its left side.
  if (errorOffset !== undefined && message.includes(' assigns ')) {
    return { ...tokenAt(text, errorOffset), cause: message.replace(position![0], '') };
  }
  return undefined;
}

/** The message for a diagnosis. If the query lacks a prefix that the data declares, the message includes the PREFIX line to add. */
export function adviceFor({ cause, prefix }: Diagnosis, declared: Record<string, string>): string {
  return prefix !== undefined && Object.hasOwn(declared, prefix) ?
    `${cause} Add this line, as in the data: PREFIX ${prefix}: <${declared[prefix]}>` :
    cause;
}

/** Rewords those errors of Comunica that list its actors by their URNs, hold a function's stack trace, or name no cause. */
export function plainMessage(message: string): string {
  const [cause, list = ''] = message.split(/\s*Error messages of failing actors:/u);
  if (cause === 'terminated' || cause === 'fetch failed') {
    return cause === 'terminated' ? 'A remote source broke off its response.' : 'A remote source could not be reached.';
  }
  const thrown = /^Error thrown in (\S+): (.*)/u.exec(cause);
  if (thrown) {
    return `The function <${thrown[1]}> failed: ${thrown[2]}`;
  }
  const update = /^RDF (?:hypermedia )?updating failed: .* an update(?: for (.+))?$/u.exec(cause);
  const name = /^Creation of function evaluator failed: .* function (\S+)$/u.exec(cause)?.[1];
  const advice = 'Updates need an endpoint or a writable web document, as the only source or named by --to.';
  if (update) {
    const [, target] = update;
    return !target ? `The update has no single destination. ${advice}` :
      /^https?:/iu.test(target) ? `${target} does not accept updates. ${advice}` :
      `A local file cannot be updated. ${advice}`;
  }
  if (name?.includes(':')) {
    return `The function <${name}> is not known. The programs load extension functions with --functions FILE.`;
  }
  const reasons = list.split('\n').map(line => line.trim().replace(/^(?:Actor )?urn:\S+/u, 'The engine'))
    .filter(line => line && !/^This actor | only supports | source annotation/u.test(line));
  return [cause, ...new Set(reasons)].join('\n  ');
}
