const { lateralLexerBuilder } = require('@comunica-lateral/actor-query-parse-lateral');

const lexer = lateralLexerBuilder.build({ positionTracking: 'onlyOffset' });

/** The start and end of each outermost WHERE clause, with its braces. A template, data or a closing VALUES is none. */
function clausesOf(text) {
  const tokens = lexer.tokenize(text).tokens.map(({ image, startOffset }) => ({ word: image.toUpperCase(), offset: startOffset }));
  const clauses = [];
  let [depth, parentheses, start, head] = [0, 0, undefined, []];
  for (const { word, offset } of tokens) {
    if (word === '{' && depth++ === 0) {
      const isShort = head.at(-1) === 'WHERE' && (head.at(-2) === 'DELETE' || head.includes('CONSTRUCT'));
      const isClause = head.at(-1) === 'WHERE' || ['SELECT', 'ASK', 'DESCRIBE'].some(form => head.includes(form)) ||
        (head.includes('template') && !head.some(each => /^(?:INSERT|DELETE)/u.test(each)));
      start = parentheses === 0 && isClause && !isShort ? offset : undefined;
    } else if (word === '}' && --depth === 0 && parentheses === 0) {
      head = head.at(-1) === 'CONSTRUCT' ? ['template'] : [];
      clauses.push(...start === undefined ? [] : [[start, offset + 1]]);
    } else if (depth === 0) {
      parentheses += Number(word === '(') - Number(word === ')');
      head.push(word);
    }
  }
  return clauses;
}

const wrapping = make => text =>
  clausesOf(text).reduceRight((rest, [start, end]) => rest.slice(0, start) + make(rest.slice(start, end)) + rest.slice(end), text);

/** The ways to add a LATERAL that changes no answer. A text without a WHERE clause stays as it is. */
const WRAPPINGS = [
  ['{ P } LATERAL { }', wrapping(clause => `{ ${clause} LATERAL { } }`)],
  ['LATERAL { P }', wrapping(clause => `{ LATERAL ${clause} }`)],
];

module.exports = { WRAPPINGS };
