import type { Aggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { Atom } from '../../rows/atom';
import { type Accumulator, count, sample } from '../aggregates';
import { aggregateName, type Calculator, isUsers } from '../calculator';
import { COMPARING_FORMS, FORMS } from '../forms';
import { applyAtHost } from '../host-values';
import { FAILED, Failure, FALSE, type Outcome, TRUE } from '../outcome';
import type { Apply, Order, Semantics } from '../semantics';
import { concatenation, extreme, Total } from './aggregates';
import { arithmeticFunctions } from './arithmetic';
import { castFunctions, isTrue } from './casts';
import { compare, createOrder, equals } from './compare';
import { equalTerms } from './keys';
import { createValueOf, type ValueOf } from './parse';
import { stringFunctions } from './strings';
import { termFunctions } from './terms';
import { Kind } from './value';

/** The host builds these on its `<` and `=`, so they are all the user's if one of those is. */
const COMPARING = new Set(['=', '!=', '<', '>', '<=', '>=', 'in', 'notin']);

function outcomeOf(truth: boolean | undefined): Outcome {
  return truth === undefined ? FAILED : truth ? TRUE : FALSE;
}

function comparisons(valueOf: ValueOf): Record<string, Apply> {
  const holds = (test: (order: number) => boolean): Apply => (args) => {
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
  };
}

/** The values of SPARQL 1.2. Comunica's functions are kept where they are right, and an actor of the user's wins over ours. */
export function standardSemantics(calculator: Calculator, prepared: boolean): Semantics {
  const { functions, users, options } = calculator;
  const valueOf = createValueOf(options.implicitZone ?? 0, options.derivesFrom);
  const order: Order = users.comparator ? (a, b): number => calculator.compare(a?.term, b?.term) : createOrder(valueOf);
  const hasUsersComparing = isUsers(functions.get('<')) || isUsers(functions.get('='));

  /** What goes wrong in a stock function, such as a relative IRI without a base, is an error of its row. */
  function hostOf(name: string): Apply | undefined {
    const found = functions.get(name);
    const apply = !(found instanceof Error) && found?.apply && applyAtHost(found.apply, calculator);
    return !apply ? undefined : isUsers(found) ? apply : (args): Outcome => {
      const outcome = apply(args);
      return outcome instanceof Failure ? FAILED : outcome;
    };
  }

  function truthOf(outcome: Outcome): boolean | Failure {
    if (outcome === TRUE || outcome === FALSE || outcome instanceof Failure) {
      return outcome instanceof Failure ? outcome : outcome === TRUE;
    }
    const value = valueOf(outcome);
    return value.kind <= Kind.Boolean ? isTrue(value) : value.kind === Kind.String ? outcome.term.value !== '' : FAILED;
  }

  let own: Record<string, Apply> | undefined;
  function ownOf(name: string): Apply | undefined {
    own ??= {
      ...comparisons(valueOf), ...arithmeticFunctions(valueOf), ...stringFunctions(valueOf), ...castFunctions(valueOf),
      ...termFunctions(valueOf, each => hostOf(each)!),
      '!'([atom]: Atom[]): Outcome {
        const truth = truthOf(atom);
        return truth instanceof Failure ? truth : outcomeOf(!truth);
      },
    };
    return Object.hasOwn(own, name) ? own[name] : undefined;
  }

  const isOwn = (name: string): boolean =>
    !isUsers(functions.get(name)) && !(hasUsersComparing && COMPARING.has(name)) &&
    (FORMS.has(name) || COMPARING_FORMS.has(name) || ownOf(name) !== undefined);

  function functionOf(name: string): Apply | undefined {
    const apply = isOwn(name) ? ownOf(name) : undefined;
    const lenient = apply && options.isLenient && COMPARING.has(name) && hostOf(name);
    if (lenient) {
      // The user has asked Comunica to compare what SPARQL does not.
      return (args) => {
        const outcome = apply(args);
        return outcome === FAILED ? lenient(args) : outcome;
      };
    }
    return apply ?? (prepared ? hostOf(name) : undefined);
  }

  function accumulatorOf(aggregate: Aggregate): (() => Accumulator) | undefined {
    const name = aggregateName(aggregate);
    switch (!users.aggregates.has(name) && aggregate.aggregator) {
      case 'count':
        return count;
      case 'sample':
        return sample;
      case 'min': case 'max':
        return () => extreme(order, name === 'max' ? 1 : -1);
      case 'group_concat':
        return () => concatenation(aggregate);
      case 'sum': case 'avg':
        return isOwn('+') && isOwn('/') ? (): Accumulator => new Total(valueOf, name === 'avg') : undefined;
      default:
        return undefined;
    }
  }

  const isIndexable = prepared && !options.isLenient && [...COMPARING, 'sameterm', '||'].every(isOwn);
  const termsEqualTo = isIndexable ? (atom: Atom): Atom[] | undefined => equalTerms(atom, valueOf, !options.derivesFrom) : undefined;
  return { calculator, prepared, standard: valueOf, termsEqualTo, isOwn, functionOf, truthOf, order, accumulatorOf };
}
