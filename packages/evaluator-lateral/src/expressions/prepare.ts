import type { Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { Row, Slots } from '../rows/row';
import type { Calculator, Value } from './calculator';
import { plainInteger } from './integers';

/** An expression's error, as a value: throwing one for each unbound variable is slow. */
export class Failure {
  public constructor(public readonly error?: unknown) {}
}

export const UNBOUND = new Failure();

export type Outcome = Value | Failure;
export type Prepared = (row: Row) => Outcome;

export function truthOf(outcome: Outcome): boolean | Failure {
  try {
    return outcome instanceof Failure ? outcome : outcome.coerceEBV();
  } catch (error: unknown) {
    return new Failure(error);
  }
}

/** The operators that decide for themselves which arguments to evaluate (SPARQL 17.4.1). */
function prepareForm(name: string, args: Prepared[], calculator: Calculator): Prepared | undefined {
  const [no, yes] = [false, true].map(value => calculator.fromBoolean(value));
  const [first, second, third] = args;
  switch (name) {
    case 'bound':
      return row => first(row) === UNBOUND ? no : yes;
    case '&&': case '||': {
      const decisive = name === '||';
      return (row) => {
        const left = truthOf(first(row));
        const right = left === decisive ? left : truthOf(second(row));
        const result = left instanceof Failure && right === !decisive ? left : right;
        return result instanceof Failure ? result : result ? yes : no;
      };
    }
    case 'if':
      return (row) => {
        const condition = truthOf(first(row));
        return condition instanceof Failure ? condition : (condition ? second : third)(row);
      };
    case 'coalesce':
      return (row) => {
        for (const argument of args) {
          const outcome = argument(row);
          if (!(outcome instanceof Failure)) {
            return outcome;
          }
        }
        return UNBOUND;
      };
    default:
      return undefined;
  }
}

const COMPARISONS = new Map<string, (a: number, b: number) => boolean>([
  ['<', (a, b): boolean => a < b], ['>', (a, b): boolean => a > b], ['<=', (a, b): boolean => a <= b], ['>=', (a, b): boolean => a >= b],
]);

/** Comparing two plain integers needs no search for the overload of the operator. */
function shortcutIntegers(name: string, args: Expression[], call: Prepared, slots: Slots, calculator: Calculator): Prepared {
  const compare = COMPARISONS.get(name);
  const [left, right] = args.map((argument) => {
    const term = argument.subType === 'term' ? argument.term : undefined;
    const slot = term?.termType === 'Variable' ? slots.of(term.value) : undefined;
    return term && ((row: Row): number | undefined => plainInteger(slot === undefined ? term : row[slot]));
  });
  const [no, yes] = [false, true].map(value => calculator.fromBoolean(value));
  return !compare || !left || !right ? call : (row): Outcome => {
    const a = left(row);
    const b = right(row);
    return a === undefined || b === undefined ? call(row) : compare(a, b) ? yes : no;
  };
}

/** Compiles an expression to a function that needs no promise, or names the part that keeps it from that. */
export async function prepare(expression: Expression, slots: Slots, calculator: Calculator): Promise<Prepared | string> {
  if (expression.subType === 'term' && expression.term.termType === 'Variable') {
    const slot = slots.of(expression.term.value);
    return row => row[slot] === undefined ? UNBOUND : calculator.toValue(row[slot]);
  }
  if (expression.subType === 'term') {
    const constant = expression.term.termType !== 'Quad' && calculator.toValue(expression.term);
    return constant ? (): Value => constant : 'a triple term';
  }
  if (!('args' in expression)) {
    return 'EXISTS';
  }
  const args: Prepared[] = [];
  for (const argument of expression.args) {
    const prepared = await prepare(argument, slots, calculator);
    if (typeof prepared === 'string') {
      return prepared;
    }
    args.push(prepared);
  }
  const name = expression.subType === 'named' ? expression.name.value : expression.operator.toLowerCase();
  const form = prepareForm(name, args, calculator);
  const apply = form ? undefined : await calculator.termFunction(name, args.length);
  if (!apply) {
    return form ?? (expression.subType === 'named' ? `<${name}>` : name.toUpperCase());
  }
  const call: Prepared = (row) => {
    const values: Value[] = [];
    for (const argument of args) {
      const outcome = argument(row);
      if (outcome instanceof Failure) {
        return outcome;
      }
      values.push(outcome);
    }
    try {
      return apply(values);
    } catch (error: unknown) {
      return new Failure(error);
    }
  };
  return shortcutIntegers(name, expression.args, call, slots, calculator);
}
