// The form of a row in the table of library functions, and the shorthands with which such rows are written.
import type { RowTerm } from '../../rows/row-term';
import { FAILED, type Outcome, type SparqlFunction } from '../outcome';
import { floatingPoint, numberTerm } from '../standard/numbers';
import type { ValueOf } from '../standard/parse';
import { isNumeric, Kind, type Value } from '../standard/value';

/** What a library function can use of its query. */
export interface Tools {
  valueOf: ValueOf;
  /** The offset from UTC, in minutes, of a date or time without a zone. */
  implicitZone: number;
  /** One of SPARQL's own functions, by its name in lower case. */
  standard: (name: string) => SparqlFunction;
}

/** The least and the most arguments of a function, and either the name of the SPARQL function that it equals, or its own code. */
export type LibraryFunction = [least: number, most: number, body: string | ((args: RowTerm[], tools: Tools) => Outcome)];

export function doubleTerm(number: number): RowTerm {
  return numberTerm(floatingPoint(number, Kind.Double));
}

/** The code of a function whose arguments must all be numbers. */
export function onNumbers(apply: (...values: Value[]) => Outcome): LibraryFunction[2] {
  return (args, { valueOf }) => {
    const values = args.map(valueOf);
    return values.every(isNumeric) ? apply(...values) : FAILED;
  };
}
