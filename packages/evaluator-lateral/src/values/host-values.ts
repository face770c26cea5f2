import { RowTerm } from '../rows/row-term';
import type { ExpressionHost, HostFunction, HostValue } from './expression-host';
import { FAILED, Failure, FALSE, type Outcome, type SparqlFunction, TRUE, UNBOUND } from './outcome';

// Between our terms and the host's values.

export function toHost(rowTerm: RowTerm, host: ExpressionHost): HostValue {
  // The two constants outlive the query, and so the version of Comunica that reads them.
  return rowTerm === TRUE || rowTerm === FALSE ? host.toValue(rowTerm.term) : (rowTerm.hostValue ??= host.toValue(rowTerm.term)) as HostValue;
}

export function fromHost(value: HostValue, host: ExpressionHost): RowTerm {
  const rowTerm = new RowTerm(host.toTerm(value));
  rowTerm.hostValue = value;
  return rowTerm;
}

export function failureOf(error: unknown, host: ExpressionHost): Failure {
  return host.isUnboundError(error) ? UNBOUND : host.isExpressionError(error) ? FAILED : new Failure(error);
}

export function applyAtHost(apply: NonNullable<HostFunction['apply']>, host: ExpressionHost): SparqlFunction {
  return (args): Outcome => {
    try {
      return fromHost(apply(args.map(rowTerm => toHost(rowTerm, host))), host);
    } catch (error: unknown) {
      return failureOf(error, host);
    }
  };
}

export function truthAtHost(outcome: Outcome, host: ExpressionHost): boolean | Failure {
  try {
    return outcome instanceof Failure ? outcome : outcome === TRUE || (outcome !== FALSE && toHost(outcome, host).coerceEBV());
  } catch (error: unknown) {
    return failureOf(error, host);
  }
}
