// The semantics for `lateralValues: 'standard'`, the default. It assembles this folder's functions, order and aggregates.
import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { RowTerm } from '../../rows/row-term';
import { type Accumulator, collecting, CountAccumulator, sample } from '../accumulator';
import { aggregateName, type ExpressionHost, isCustom } from '../expression-host';
import { FUNCTIONAL_FORMS, MEMBERSHIP_FORMS } from '../functional-forms';
import { applyAtHost } from '../host-values';
import { libraryEntryOf, libraryFunctionOf } from '../library/library';
import { STATISTIC_FUNCTIONS } from '../library/statistics';
import { FAILED, Failure, FALSE, type Outcome, type SparqlFunction, type TermComparator, TRUE } from '../outcome';
import type { Semantics } from '../semantics';
import { groupConcat, MinOrMaxAccumulator, SumAccumulator } from './aggregates';
import { arithmeticFunctions } from './arithmetic';
import { castFunctions, isTruthy } from './casts';
import { compare, createOrder, equals } from './compare';
import { equalTerms } from './index-keys';
import { createValueOf, type ValueOf } from './parse';
import { stringFunctions } from './strings';
import { termFunctions } from './terms';
import { Kind } from './value';

/** Comunica builds these on its `<` and `=`. So if a custom actor provides either of those, all of these are left to Comunica. */
const COMPARISON_OPERATORS = new Set(['=', '!=', '<', '>', '<=', '>=', 'in', 'notin']);

function outcomeOf(truth: boolean | undefined): Outcome {
  return truth === undefined ? FAILED : truth ? TRUE : FALSE;
}

function comparisons(valueOf: ValueOf, effectiveBooleanValue: Semantics['effectiveBooleanValue']): Record<string, SparqlFunction> {
  const holds = (test: (order: number) => boolean): SparqlFunction => (args) => {
    const order = compare(args[0], args[1], valueOf);
    return order === undefined ? FAILED : test(order) ? TRUE : FALSE;
  };
  return {
    '=': args => outcomeOf(equals(args[0], args[1], valueOf)),
    '!='(args): Outcome {
      const same = equals(args[0], args[1], valueOf);
      return outcomeOf(same === undefined ? same : !same);
    },
    '<': holds(order => order < 0),
    '>': holds(order => order > 0),
    '<=': holds(order => order <= 0),
    '>=': holds(order => order >= 0),
    'sameterm': args => args[0].isSame(args[1]) ? TRUE : FALSE,
    '!'(args): Outcome {
      const truth = effectiveBooleanValue(args[0]);
      return truth instanceof Failure ? truth : outcomeOf(!truth);
    },
  };
}

/**
 * Makes the semantics of SPARQL 1.2 for one query. Comunica's functions are kept where they are right, and custom actors win over our code.
 * @param warn Is told where the specification gives another result than a user of Comunica expects.
 */
export function standardSemantics(host: ExpressionHost, usesFastPaths: boolean, warn: (message: string) => void): Semantics {
  const { functions, custom, options } = host;
  const { implicitZone = 0 } = options;
  const valueOf = createValueOf(implicitZone, options.derivesFrom);
  const order: TermComparator = custom.comparator ? (a, b): number => host.compare(a?.term, b?.term) : createOrder(valueOf);
  const hasCustomComparison = isCustom(functions.get('<')) || isCustom(functions.get('='));

  /**
   * Comunica's function, if it can be called directly. An error in a stock function, such as a relative IRI without a base, is never fatal:
   * it is an error of that row only.
   */
  function hostFunction(name: string): SparqlFunction | undefined {
    const found = functions.get(name);
    const apply = !(found instanceof Error) && found?.apply && applyAtHost(found.apply, host);
    if (!apply) {
      return undefined;
    }
    return isCustom(found) ? apply : (args): Outcome => {
      const outcome = apply(args);
      return outcome instanceof Failure ? FAILED : outcome;
    };
  }

  function effectiveBooleanValue(outcome: Outcome): boolean | Failure {
    if (outcome === TRUE || outcome === FALSE || outcome instanceof Failure) {
      return outcome instanceof Failure ? outcome : outcome === TRUE;
    }
    const value = valueOf(outcome);
    if (value.kind <= Kind.Boolean) {
      return isTruthy(value);
    }
    return value.kind === Kind.String ? outcome.term.value !== '' : FAILED;
  }

  // A small query calls few functions, so each family is only made when a name has not been found in those before it.
  const families: (() => Record<string, SparqlFunction>)[] = [
    () => comparisons(valueOf, effectiveBooleanValue),
    () => arithmeticFunctions(valueOf, implicitZone),
    () => termFunctions(valueOf, each => hostFunction(each)!),
    () => stringFunctions(valueOf, warn),
    () => castFunctions(valueOf, implicitZone),
  ];
  const made: Record<string, SparqlFunction>[] = [];
  const standard = new Map<string, SparqlFunction>();
  const tools = {
    valueOf,
    implicitZone,
    order,
    standard: (name: string): SparqlFunction =>
      standard.get(name) ?? standard.set(name, ownFunction(name) ?? hostFunction(name)!).get(name)!,
  };
  function ownFunction(name: string): SparqlFunction | undefined {
    if (libraryEntryOf(name)) {
      return libraryFunctionOf(name, tools);
    }
    const position = families.findIndex((make, at) => Object.hasOwn(made[at] ??= make(), name));
    return made[position]?.[name];
  }

  const implementsFunction = (name: string): boolean =>
    !isCustom(functions.get(name)) && !(hasCustomComparison && COMPARISON_OPERATORS.has(name)) &&
    (FUNCTIONAL_FORMS.has(name) || MEMBERSHIP_FORMS.has(name) || ownFunction(name) !== undefined);

  function functionOf(name: string): SparqlFunction | undefined {
    const apply = implementsFunction(name) ? ownFunction(name) : undefined;
    const lenient = apply && options.isLenient && COMPARISON_OPERATORS.has(name) && hostFunction(name);
    if (lenient) {
      // The context asks for lenient comparison, so Comunica gets the pairs for which SPARQL has an error.
      return (args) => {
        const outcome = apply(args);
        return outcome === FAILED ? lenient(args) : outcome;
      };
    }
    return apply ?? (usesFastPaths ? hostFunction(name) : undefined);
  }

  function accumulatorOf(aggregate: Aggregate): (() => Accumulator) | undefined {
    const name = aggregateName(aggregate);
    const statistic = !custom.aggregates.has(name) && STATISTIC_FUNCTIONS.get(name);
    if (statistic) {
      return () => collecting(aggregate, ([first, ...others]) => statistic([first.sort(order), ...others], tools));
    }
    switch (!custom.aggregates.has(name) && aggregate.aggregator) {
      case 'count':
        return () => new CountAccumulator();
      case 'sample':
        return sample;
      case 'min': case 'max':
        return () => new MinOrMaxAccumulator(order, name === 'max' ? 1 : -1);
      case 'group_concat':
        return () => groupConcat(aggregate);
      case 'sum': case 'avg':
        return implementsFunction('+') && implementsFunction('/') ?
          (): Accumulator => new SumAccumulator(valueOf, name === 'avg') :
          undefined;
      default:
        return undefined;
    }
  }

  const isIndexable = usesFastPaths && !options.isLenient && [...COMPARISON_OPERATORS, 'sameterm', '||', '&&', '!'].every(implementsFunction);
  const termsEqualTo = isIndexable ?
    (rowTerm: RowTerm): RowTerm[] | undefined => equalTerms(rowTerm, valueOf, !options.derivesFrom) :
    undefined;
  return {
    host, usesFastPaths, standardValueOf: valueOf, termsEqualTo, implementsFunction, functionOf, effectiveBooleanValue, order,
    accumulatorOf,
  };
}
