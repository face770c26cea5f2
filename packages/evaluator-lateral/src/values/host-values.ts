// Calls Comunica's functions directly, converting row terms to its values and its errors to failures.
import { RowTerm } from '../rows/row-term';
import type { ExpressionHost, HostFunction, HostValue } from './expression-host';
import { FAILED, Failure, FALSE, type Outcome, type SparqlFunction, TRUE, UNBOUND } from './outcome';

function toHost(rowTerm: RowTerm, host: ExpressionHost): HostValue {
  // Nothing is cached on TRUE and FALSE: all queries share them, and the next may run on another version of Comunica.
  return rowTerm === TRUE || rowTerm === FALSE ?
    host.toValue(rowTerm.term) :
    (rowTerm.hostValue ??= host.toValue(rowTerm.term)) as HostValue;
}

export function fromHost(value: HostValue, host: ExpressionHost): RowTerm {
  const rowTerm = new RowTerm(host.toTerm(value));
  rowTerm.hostValue = value;
  return rowTerm;
}

/** Converts an error that Comunica threw. The failure is fatal unless the error is one in SPARQL's sense. */
export function failureOf(error: unknown, host: ExpressionHost): Failure {
  return host.isUnboundError(error) ? UNBOUND : host.isExpressionError(error) ? FAILED : new Failure(error);
}

/** Wraps a function of Comunica's so that it takes row terms, and returns a failure in place of throwing. */
export function applyAtHost(apply: NonNullable<HostFunction['apply']>, host: ExpressionHost): SparqlFunction {
  return (args): Outcome => {
    try {
      return fromHost(apply(args.map(rowTerm => toHost(rowTerm, host))), host);
    } catch (error: unknown) {
      return failureOf(error, host);
    }
  };
}

export function effectiveBooleanValueAtHost(outcome: Outcome, host: ExpressionHost): boolean | Failure {
  try {
    return outcome instanceof Failure ? outcome : outcome === TRUE || (outcome !== FALSE && toHost(outcome, host).coerceEBV());
  } catch (error: unknown) {
    return failureOf(error, host);
  }
}
