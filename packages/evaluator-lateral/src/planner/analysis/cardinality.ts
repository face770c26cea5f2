import { inputsOf, isUnknown, type Operation, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { constantIn } from '../../sources/quad-lookup';
import type { Source } from '../../sources/source';

async function count({ subject, predicate, object }: Pattern, sources: Source[]): Promise<number> {
  const counts = await Promise.all(sources.map(async source =>
    source.count?.(constantIn(subject), constantIn(predicate), constantIn(object)) ?? Number.POSITIVE_INFINITY));
  return counts.reduce((sum, each) => sum + each, 0);
}

/**
 * A rough number of solutions, from the counts that stores offer. It is infinite where only a request could tell.
 * With a row injected, a pattern is taken to match once, and a sub-select to fill a small LIMIT.
 */
export async function estimateCardinality(operation: Operation, sources: Source[], injected = false): Promise<number> {
  const of = (operand: Operation): Promise<number> => estimateCardinality(operand, sources, injected);
  switch (operation.type) {
    case 'pattern':
      return injected ? 1 : count(operation, sources);
    case 'path': case 'service':
      return injected ? 1 : Number.POSITIVE_INFINITY;
    case 'values':
      return operation.bindings.length;
    case 'bgp': case 'join': {
      const sizes = await Promise.all((operation.type === 'bgp' ? operation.patterns : operation.input).map(of));
      return sizes.length > 0 ? sizes.reduce((a, b) => Math.min(a, b)) : 1;
    }
    case 'union':
      return (await Promise.all(operation.input.map(of))).reduce((sum, each) => sum + each, 0);
    case 'lateral':
      return await of(operation.input[0]) * await estimateCardinality(operation.input[1], sources, true) || 0;
    case 'slice':
      return injected ?
        Math.min(operation.length ?? 1, 10) :
        Math.min(operation.length ?? Number.POSITIVE_INFINITY, await of(operation.input));
    default:
      if (isUnknown(operation) || operation.type === 'nop') {
        return injected ? 1 : Number.POSITIVE_INFINITY;
      }
      return operation.type === 'group' && operation.variables.length === 0 ? 1 : of(inputsOf(operation)[0]);
  }
}
