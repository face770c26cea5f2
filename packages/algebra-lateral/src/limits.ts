// Refuses queries that are nested too deeply, with a SyntaxError in place of a stack overflow.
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

/** Throws if the tokens of a text nest too deeply or have too many LATERALs. Call it before the text is parsed. */
export function checkTokenLimits(tokens: string[]): void {
  // One entry for each open bracket: how many of the brackets up to it are parentheses or EXISTS, which take the most stack.
  const expressionDepths: number[] = [];
  let laterals = 0;
  for (const [position, token] of tokens.entries()) {
    if (OPENING.has(token)) {
      const isExpression = token === '(' || /^(?:not\s+)?exists$/iu.test(tokens[position - 1]);
      expressionDepths.push((expressionDepths.at(-1) ?? 0) + Number(isExpression));
    } else if (CLOSING.has(token)) {
      expressionDepths.pop();
    }
    if (expressionDepths.length > MAX_NESTING || (expressionDepths.at(-1) ?? 0) > MAX_EXPRESSION_NESTING) {
      throw new SyntaxError(`The query is nested too deeply: the limit is ${MAX_NESTING} levels of brackets, ` +
        `of which ${MAX_EXPRESSION_NESTING} may be parentheses or EXISTS.`);
    }
    if (isLateralKeyword(token) && ++laterals > MAX_LATERALS) {
      throw new SyntaxError(`The query has too many LATERALs: the limit is ${MAX_LATERALS}.`);
    }
  }
}

function tooDeepError(): SyntaxError {
  return new SyntaxError('The query is nested too deeply: it chains more operators than the stack holds ' +
    `(the limit is ${MAX_OPERATOR_DEPTH}).`);
}

/** The operations and expressions directly below a node. */
function partsOf(node: Operation | Expression): (Operation | Expression)[] {
  switch (node.type) {
    case 'expression':
      if ('args' in node) {
        return node.args;
      }
      if ('expression' in node) {
        return [node.expression];
      }
      return 'input' in node ? [node.input] : [];
    case 'orderby':
      return [node.input, ...node.expressions];
    case 'group':
      return [node.input, ...node.aggregates];
    default:
      return 'expression' in node && node.expression ? [...inputsOf(node), node.expression] : inputsOf(node);
  }
}

/** Returns `root`, or throws if it is too deep. Algebra can be deep without any brackets, as for a very long chain of `||`. */
export function checkDepth(root: Operation): Operation {
  let level: (Operation | Expression)[] = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_OPERATOR_DEPTH) {
      throw tooDeepError();
    }
    level = level.flatMap(partsOf);
  }
  return root;
}

/** Runs a parser and turns its refusals into `SyntaxError`s. The parser libraries throw plain errors, or overflow the stack. */
export function asSyntaxErrors<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error: unknown) {
    const { name, message } = error as Error;
    if (name === 'RangeError' && message.includes('stack')) {
      throw tooDeepError();
    }
    // Any other RangeError comes from an escape that is no code point, such as `\U00110000`.
    throw name === 'Error' || name === 'RangeError' ? new SyntaxError(message) : error;
  }
}
