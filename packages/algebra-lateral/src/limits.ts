import type { Expression, Operation } from './algebra';
import { inputsOf } from './traverse';

// Parsers and analyses recurse. These limits keep them well inside the default stack of Node and of browsers.
const MAX_NESTING = 128;
const MAX_EXPRESSION_NESTING = 64;
const MAX_LATERALS = 500;
const MAX_OPERATOR_DEPTH = 1_000;

const OPENING = new Set(['{', '(', '[', '<<', '<<(', '{|']);
const CLOSING = new Set(['}', ')', ']', '>>', ')>>', '|}']);

export function isLateralKeyword(token: string): boolean {
  return token.length === 7 && token.toUpperCase() === 'LATERAL';
}

/** Refuses a text by its tokens, before it is parsed. */
export function checkTokenLimits(tokens: string[]): void {
  /** For each open bracket, how many of those up to it belong to an expression. These take the most stack. */
  const open: number[] = [];
  let laterals = 0;
  for (const [position, token] of tokens.entries()) {
    if (OPENING.has(token)) {
      open.push((open.at(-1) ?? 0) + Number(token === '(' || /^(?:not\s+)?exists$/iu.test(tokens[position - 1])));
    } else if (CLOSING.has(token)) {
      open.pop();
    }
    if (open.length > MAX_NESTING || (open.at(-1) ?? 0) > MAX_EXPRESSION_NESTING) {
      throw new SyntaxError(`The query is nested too deeply: the limit is ${MAX_NESTING} levels of brackets, ` +
        `of which ${MAX_EXPRESSION_NESTING} may be parentheses or EXISTS.`);
    }
    if (isLateralKeyword(token) && ++laterals > MAX_LATERALS) {
      throw new SyntaxError(`The query has too many LATERALs: the limit is ${MAX_LATERALS}.`);
    }
  }
}

function tooDeep(): SyntaxError {
  return new SyntaxError('The query is nested too deeply: it chains more operators than the stack holds ' +
    `(the limit is ${MAX_OPERATOR_DEPTH}).`);
}

function partsOf(node: Operation | Expression): (Operation | Expression)[] {
  if (node.type === 'expression') {
    return 'args' in node ? node.args : 'expression' in node ? [node.expression] : 'input' in node ? [node.input] : [];
  }
  const own = node.type === 'orderby' ? node.expressions : node.type === 'group' ? node.aggregates :
    'expression' in node && node.expression ? [node.expression] : [];
  return [...inputsOf(node), ...own];
}

/** Refuses algebra that is too deep without brackets, such as a very long chain of `||`. */
export function checkDepth(root: Operation): Operation {
  let level: (Operation | Expression)[] = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_OPERATOR_DEPTH) {
      throw tooDeep();
    }
    level = level.flatMap(partsOf);
  }
  return root;
}

/** Runs a parser. The libraries refuse a text with plain errors, and a very deep one by running out of stack. */
export function asSyntaxErrors<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error: unknown) {
    const { name, message } = error as Error;
    if (name === 'RangeError' && message.includes('stack')) {
      throw tooDeep();
    }
    // A RangeError is left for an escape that is no code point.
    throw name === 'Error' || name === 'RangeError' ? new SyntaxError(message) : error;
  }
}
