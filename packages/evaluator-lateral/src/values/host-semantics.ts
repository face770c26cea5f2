// The semantics for `lateralValues: 'comunica'`: terms compare, order and compute exactly as they do in Comunica.
import { type Aggregate, isStandardAggregate } from '@comunica-lateral/algebra-lateral/internal';
import { assertComparable } from '../rows/equality';
import type { RowTerm } from '../rows/row-term';
import { type Accumulator, CountAccumulator, sample } from './accumulator';
import { aggregateName, type ExpressionHost, type HostSortKey, isCustom } from './expression-host';
import { groupConcat, minOrMax, sumOrAverage } from './host-aggregates';
import { applyAtHost, effectiveBooleanValueAtHost, hostFormsOf } from './host-values';
import { plainInteger } from './integers';
import { libraryEntryOf } from './library/library';
import { FALSE, type SparqlFunction, type TermComparator, TRUE } from './outcome';
import type { Semantics } from './semantics';
import { standardSemantics } from './standard/semantics';

const COMPARISONS = new Map<string, (a: number, b: number) => boolean>([
  ['<', (a, b): boolean => a < b], ['>', (a, b): boolean => a > b], ['<=', (a, b): boolean => a <= b], ['>=', (a, b): boolean => a >= b],
]);

/** Comunica's order, made faster by caching a sort key on each literal. Terms without comparable keys go to Comunica's comparator. */
function keyedOrder(host: ExpressionHost): TermComparator {
  const keyOf = (rowTerm: RowTerm | undefined): HostSortKey | undefined =>
    rowTerm?.term.termType === 'Literal' ? hostFormsOf(rowTerm, host).sortKey ??= host.sortKey(rowTerm.term) : undefined;
  return (a, b) => {
    const first = keyOf(a);
    const second = keyOf(b);
    if (first?.kind === undefined || first.kind !== second?.kind) {
      return host.compare(a?.term, b?.term);
    }
    if (first.value === second.value) {
      return 0;
    }
    if (typeof first.value === 'string') {
      return first.value.localeCompare(second.value as string);
    }
    return first.value < (second.value as number) ? -1 : 1;
  };
}

/** Makes Comunica's semantics for one query. Its shortcuts give the same results, and are taken only where no custom actor applies. */
export function hostSemantics(host: ExpressionHost, allowsFastPaths: boolean, warn: (message: string) => void): Semantics {
  const { functions, custom } = host;
  const usesFastPaths = allowsFastPaths && !custom.evaluator;
  const hasStockOrder = usesFastPaths && !custom.comparator;
  const order: TermComparator = hasStockOrder ? keyedOrder(host) : (a, b): number => host.compare(a?.term, b?.term);

  // What Comunica lacks is taken from the standard semantics.
  const standard = standardSemantics(host, usesFastPaths, warn);
  const implementsFunction = (name: string): boolean =>
    (name === 'adjust' || libraryEntryOf(name) !== undefined) && functions.get(name) instanceof Error;

  function functionOf(name: string): SparqlFunction | undefined {
    if (implementsFunction(name)) {
      return standard.functionOf(name);
    }
    const found = functions.get(name);
    const call = usesFastPaths && !(found instanceof Error) && found?.apply ? applyAtHost(found.apply, host) : undefined;
    const compare = hasStockOrder && !isCustom(functions.get(name)) && COMPARISONS.get(name);
    if (call && ['=', '!=', 'sameterm'].includes(name)) {
      return (args) => {
        assertComparable(args[0].term, args[1].term);
        return call(args);
      };
    }
    // Comparing two plain integers needs no search for the overload of the operator.
    return !call || !compare ? call : (args): ReturnType<SparqlFunction> => {
      const a = plainInteger(args[0].term);
      const b = plainInteger(args[1].term);
      return a === undefined || b === undefined ? call(args) : compare(a, b) ? TRUE : FALSE;
    };
  }

  function accumulatorOf(aggregate: Aggregate): (() => Accumulator) | undefined {
    if (!isStandardAggregate(aggregate)) {
      return standard.accumulatorOf(aggregate);
    }
    const name = aggregateName(aggregate);
    switch (usesFastPaths && !custom.aggregates.has(name) && aggregate.aggregator) {
      case 'count':
        return () => new CountAccumulator();
      case 'sample':
        return sample;
      case 'min': case 'max':
        return () => minOrMax(order, name === 'max' ? 1 : -1);
      case 'group_concat':
        return () => groupConcat(aggregate, host);
      case 'sum': case 'avg': {
        const [plus, divide] = ['+', '/'].map(each => isCustom(functions.get(each)) ? undefined : functionOf(each));
        return plus && divide && (() => sumOrAverage(host, plus, name === 'avg' ? divide : undefined));
      }
      default:
        return undefined;
    }
  }

  return {
    host,
    usesFastPaths,
    implementsFunction,
    functionOf,
    effectiveBooleanValue: outcome => effectiveBooleanValueAtHost(outcome, host),
    order,
    accumulatorOf,
  };
}
