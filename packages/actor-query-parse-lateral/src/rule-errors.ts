// Gives a place and a plain cause to the errors for the rules that Traqula checks beside the grammar. Its messages have no place.
import { describePosition, STATISTICS } from '@comunica-lateral/algebra-lateral/internal';
import { AstFactory, type SparqlQuery } from '@traqula/rules-sparql-1-2';

export interface Token {
  image: string;
  startOffset: number;
}

/** Notes how far the parser has got. A check fails right after the node that it checks has been made. */
export class TrackingAstFactory extends AstFactory {
  /** The offsets in the text of the last node. */
  public last = { start: 0, end: 0 };

  public override sourceLocation(...parts: Parameters<AstFactory['sourceLocation']>): ReturnType<AstFactory['sourceLocation']> {
    const location = super.sourceLocation(...parts);
    this.last = 'start' in location ? location : this.last;
    return location;
  }
}

/** What is known of a parse that has failed. */
export interface FailedParse {
  tokens: Token[];
  last: TrackingAstFactory['last'];
  /** Parses the text again, without the checks. */
  parseUnchecked: () => SparqlQuery;
}

interface Fault {
  offset: number | undefined;
  cause: string;
}

const isKeyword = (token: Token | undefined, keyword: string): boolean => token?.image.toUpperCase() === keyword;

/** The `?x` of the last `AS ?x` that has been parsed. */
function lastAssignment(name: string, { tokens, last }: FailedParse): number | undefined {
  return tokens.findLast(({ image, startOffset }, position) =>
    startOffset < last.end && image.slice(1) === name && isKeyword(tokens[position - 1], 'AS'))?.startOffset;
}

/** The first blank node label that comes again after a token which ends its scope. */
function reusedLabel({ tokens }: FailedParse, endsScope: RegExp, wanted?: string): Token | undefined {
  const scopes = new Map<string, number>();
  let scope = 0;
  return tokens.find(({ image }) => {
    scope += Number(endsScope.test(image));
    const isCandidate = wanted === undefined ? image.startsWith('_:') : image === wanted;
    return isCandidate && (scopes.get(image) ?? scopes.set(image, scope).get(image)) !== scope;
  });
}

/** The first row of the current VALUES that has another length than its list of variables. */
function unevenRow({ tokens, last }: FailedParse): Fault {
  const rows: { offset: number; length: number }[] = [];
  let depth = 0;
  const start = tokens.findLastIndex(token => token.startOffset <= last.start && isKeyword(token, 'VALUES'));
  for (const { image, startOffset } of tokens.slice(start + 1)) {
    if (image === '(') {
      rows.push({ offset: startOffset, length: 0 });
    } else if (image === ')' && rows.at(-1)!.length !== rows[0].length) {
      break;
    } else if (depth === 0 && !/^(?:[){@]|\)>>)/u.test(image)) {
      // A datatype belongs to the literal before it.
      rows.at(-1)!.length += image === '^^' ? -1 : 1;
    }
    depth += Number(image === '<<(') - Number(image === ')>>');
  }
  const { offset, length } = rows.at(-1)!;
  const cause = `This row of VALUES has ${length} ${length === 1 ? 'value' : 'values'} for ${rows[0].length} ` +
    `${rows[0].length === 1 ? 'variable' : 'variables'}. Write UNDEF where a row has no value.`;
  return { offset, cause };
}

const AGGREGATE = new RegExp(`^(?:COUNT|SUM|AVG|MIN|MAX|SAMPLE|GROUP_CONCAT|${STATISTICS.join('|')})$`, 'iu');

function outsideAggregates(tokens: Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ image }, position) => {
    const opens = image === '(' && (depth > 0 || AGGREGATE.test(tokens[position - 1]?.image));
    depth += Number(opens) - Number(depth > 0 && image === ')');
    return depth === 0;
  });
}

/** The first variable that the outermost SELECT projects, or reads outside an aggregate, although its groups have no one value for it. */
function ungroupedVariable(name: string | undefined, { tokens, parseUnchecked }: FailedParse): Fault | undefined {
  const query = parseUnchecked();
  if (query.type !== 'query' || query.subType !== 'select') {
    return undefined;
  }
  const keys = query.solutionModifiers.group?.groupings.map(key => 'variable' in key ? key.variable.value : 'value' in key && key.value) ?? [];
  const projected = query.variables.find(each => each.type === 'term' && !keys.includes(each.value));
  const offset = name === undefined ?
    projected && 'start' in projected.loc ? projected.loc.start : undefined :
    outsideAggregates(tokens).find(({ image }) => /^[?$]/u.test(image) && image.slice(1) === name)?.startOffset;
  const variable = tokens.find(({ startOffset }) => startOffset === offset)?.image ?? 'A variable';
  const cause = `${variable} is not a key of the GROUP BY, so a group has no one value for it. ` +
    `Add it to the GROUP BY, or use an aggregate such as SAMPLE(${variable}).`;
  return { offset, cause };
}

/** For each of Traqula's messages, what finds the fault. It gets the name in the message, if that has one. */
const FINDERS: [RegExp, (name: string, failed: FailedParse) => Fault | undefined][] = [
  [/^Variable not allowed in projection|^Use of ungrouped variable .*\(\?(.+)\)/u, ungroupedVariable],
  [/^GROUP BY not allowed with wildcard/u, (_, { tokens }) => ({
    offset: tokens.find(({ image }) => image === '*')?.startOffset,
    cause: 'SELECT * cannot be used with GROUP BY. List the keys and the aggregates.',
  })],
  [/^Aggregates are only allowed/u, (_, { last }) => ({
    offset: last.start,
    cause: 'An aggregate can only stand in SELECT, HAVING or ORDER BY. To filter groups, write HAVING(…) after the GROUP BY.',
  })],
  [/^Variable (\S+) used more than once/u, (name, { last }) => ({ offset: last.start, cause: `The SELECT already has a column ?${name}.` })],
  [/^(?:Variable used to bind is already bound|Target id of 'AS') \(\?(.+?)\)/u, (name, failed) => ({
    offset: lastAssignment(name, failed),
    cause: `?${name} is in scope already, so AS cannot assign it. Use another name.`,
  })],
  [/^language direction ("\w*")/u, (name, { last }) => ({ offset: last.start, cause: `The direction ${name} is neither ltr nor rtl.` })],
  [/^Number of dataBlockValues/u, (_, failed) => unevenRow(failed)],
  [/^Detected reuse of blank node .*\((_:.+)\)/u, (label, failed) => ({
    offset: reusedLabel(failed, /^(?:[{}]|BIND|VALUES)$/iu, label)?.startOffset,
    cause: `The blank node label ${label} is used in two basic graph patterns. Use a variable.`,
  })],
  [/^Detected reuse blank node/u, (_, failed) => ({
    offset: reusedLabel(failed, /^INSERT/iu)?.startOffset,
    cause: 'This blank node label is used in two INSERT DATA operations. Put their triples in one, or use another label.',
  })],
];

/** These errors have a place already, or name a word by which their place is found. */
const LOCATED = /^(?:Parse error|unexpected character: |Unknown prefix: )/u;

/** The message for an error that the parser has thrown, with its line and column. */
export function locatedMessage(message: string, text: string, failed: FailedParse): string {
  if (LOCATED.test(message)) {
    return message;
  }
  const [pattern, find] = FINDERS.find(([each]) => each.test(message)) ?? [];
  const { offset = failed.last.start, cause = message } = find?.(pattern!.exec(message)![1], failed) ?? {};
  return `Syntax error at ${describePosition(text, offset)}: ${cause}`;
}
