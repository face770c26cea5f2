// Rewrites the text of a query with LATERAL, LET, ADJUST or Jena's aggregates to standard SPARQL, so that `sparqljs` can parse it.
import { type Assignment, describePosition, isLateralKeyword, STATISTICS } from '@comunica-lateral/algebra-lateral/internal';
import type { Token } from './tokens';

/** A query that {@link encode} has rewritten to standard SPARQL with markers. */
export interface Encoded {
  text: string;
  /** A random string that no query can contain. It is part of the marker IRI, and of the tag on each variable that a clause assigns. */
  nonce: string;
  /** The clause and position of each assignment, for scope errors. A tagged variable's name ends in its index here. */
  assignments: Assignment[];
}

/** The marker: an IRI that shows which parts of an encoded query were keywords beyond SPARQL's. */
export function markerOf(nonce: string): string {
  return `urn:lateral:${nonce}`;
}

/** For a keyword that we add to expressions, a standard one that is legal in the same places, and no longer. */
function standInFor(token: string): string | undefined {
  const name = token.toLowerCase();
  return name === 'adjust' ? 'STRDT' : STATISTICS.includes(name) ? 'SUM' : undefined;
}

/** The number of tokens in `LET ( ?v : =`. */
const LET_HEAD_TOKENS = 5;

function startsLet(tokens: Token[], position: number): boolean {
  const head = tokens[position].text.length === 3 ? tokens.slice(position, position + LET_HEAD_TOKENS) : [];
  return /^let \( [?$]\S+ : =$/iu.test(head.map(({ text }) => text).join(' ')) && head[4].offset === head[3].offset + 1;
}

/**
 * Rewrites the extensions to standard SPARQL with markers:
 * - `LATERAL { P }` becomes `OPTIONAL { SERVICE <marker> { P } }`. OPTIONAL takes all that is before it as its left side, as LATERAL does.
 * - `LET (?v := E)` becomes `OPTIONAL { SERVICE <marker:let> { BIND(E AS ?v) } }`.
 * - `ADJUST(…)` becomes `<marker:adjust>(…)`, and `MEDIAN(…)` and the other aggregates likewise.
 * - A variable that BIND, AS or VALUES assigns is tagged: the nonce and a number are appended to its name.
 */
export function encode(text: string, tokens: Token[]): Encoded {
  const nonce = `x${crypto.getRandomValues(new Uint32Array(4)).join('x')}x`;
  const assignments: Assignment[] = [];
  const parts: string[] = [];
  /** For each open bracket, the token before it. */
  const openers: string[] = [];
  let inValuesHead = false;
  let end = 0;
  for (const [position, { text: token, offset }] of tokens.entries()) {
    if (offset < end) {
      continue;
    }
    if (startsLet(tokens, position)) {
      parts.push(text.slice(end, offset), ` OPTIONAL { SERVICE <${markerOf(nonce)}:let> { BIND(`);
      openers.push(`LET ${tokens[position + 2].text}`);
      end = tokens[position + LET_HEAD_TOKENS - 1].offset + 1;
      continue;
    }
    const previous = tokens[position - 1]?.text.toUpperCase() ?? '';
    let replacement = token;
    inValuesHead = previous === 'VALUES' || (inValuesHead && previous !== '{');
    if (isLateralKeyword(token)) {
      replacement = ` OPTIONAL { SERVICE <${markerOf(nonce)}>`;
    } else if (standInFor(token)) {
      replacement = `<${markerOf(nonce)}:${token.toLowerCase()}>`;
    } else if (token === '{' || token === '(') {
      openers.push(previous);
    } else if (token === '}' || token === ')') {
      const opener = openers.pop();
      if (opener === 'LATERAL') {
        replacement = '} }';
      } else if (opener?.startsWith('LET ')) {
        replacement = ` AS ${opener.slice('LET '.length)}) } }`;
      }
    } else if (/^[?$]./u.test(token) && (inValuesHead || previous === 'AS')) {
      const clause = inValuesHead ? 'VALUES' : openers.at(-1) === 'BIND' ? 'BIND' : 'AS';
      replacement = `?${token.slice(1)}${nonce}${assignments.push({ clause, offset }) - 1}`;
    }
    parts.push(text.slice(end, offset), replacement);
    end = offset + token.length;
  }
  return { text: parts.join('') + text.slice(end), nonce, assignments };
}

/**
 * Replaces LATERAL with MINUS, LET with FILTER and the other keywords with their stand-ins, each of which is legal in the same places.
 * Every replacement is as long as what it replaces, so a syntax error in the result has the same position as in the original text.
 */
export function withStandardKeywords(text: string, tokens: Token[]): string {
  const characters = text.split('');
  tokens.filter(token => isLateralKeyword(token.text)).forEach(({ offset }) => characters.splice(offset, 7, ...'MINUS  '));
  tokens.filter(token => standInFor(token.text))
    .forEach(({ text: word, offset }) => characters.splice(offset, word.length, ...standInFor(word)!.padEnd(word.length)));
  for (const [position, { offset }] of tokens.entries()) {
    if (startsLet(tokens, position)) {
      const head = text.slice(offset, tokens[position + LET_HEAD_TOKENS - 1].offset + 1).replaceAll(/[^\r\n]/gu, ' ');
      characters.splice(offset, head.length, ...`FILTER(${head.slice('FILTER('.length)}`.padEnd(head.length));
    }
  }
  return characters.join('');
}

/** What `sparqljs` adds to an error of its grammar. The location is that of the last token it accepted. */
interface GrammarError extends Error {
  hash?: { loc?: { last_line: number; last_column: number }; expected?: string[] };
}

/** The message for an error from parsing the result of {@link withStandardKeywords}, with the position and token of the original text. */
export function describeError({ hash, message }: GrammarError, text: string, tokens: Token[]): string {
  if (!hash?.loc) {
    return message;
  }
  const lineStart = [0, ...[...text.matchAll(/\r\n?|\n/gu)].map(match => match.index + match[0].length)][hash.loc.last_line - 1];
  const token = tokens.find(({ offset }) => offset >= lineStart + hash.loc!.last_column);
  const found = token ? `'${token.text.slice(0, 40)}'` : 'the end of the query';
  return `Parse error on ${describePosition(text, token?.offset ?? text.length)}: expecting ${hash.expected?.join(', ')}, got ${found}`;
}
