import { Atom } from '../rows/atom';
import type { Calculator, HostFunction, HostValue } from './calculator';
import { FAILED, Failure, FALSE, type Outcome, TRUE, UNBOUND } from './outcome';
import type { Apply } from './semantics';

// Between our terms and the host's values.

export function toHost(atom: Atom, calculator: Calculator): HostValue {
  // The two constants outlive the query, and so the version of Comunica that reads them.
  return atom === TRUE || atom === FALSE ? calculator.toValue(atom.term) : (atom.hostValue ??= calculator.toValue(atom.term)) as HostValue;
}

export function fromHost(value: HostValue, calculator: Calculator): Atom {
  const atom = new Atom(calculator.toTerm(value));
  atom.hostValue = value;
  return atom;
}

export function failureOf(error: unknown, calculator: Calculator): Failure {
  return calculator.isUnboundError(error) ? UNBOUND : calculator.isExpressionError(error) ? FAILED : new Failure(error);
}

export function applyAtHost(apply: NonNullable<HostFunction['apply']>, calculator: Calculator): Apply {
  return (args): Outcome => {
    try {
      return fromHost(apply(args.map(atom => toHost(atom, calculator))), calculator);
    } catch (error: unknown) {
      return failureOf(error, calculator);
    }
  };
}

export function truthAtHost(outcome: Outcome, calculator: Calculator): boolean | Failure {
  try {
    return outcome instanceof Failure ? outcome : outcome === TRUE || (outcome !== FALSE && toHost(outcome, calculator).coerceEBV());
  } catch (error: unknown) {
    return failureOf(error, calculator);
  }
}
