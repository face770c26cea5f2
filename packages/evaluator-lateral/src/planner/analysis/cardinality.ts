// Estimates how many solutions an operation has, without any request.
import { inputsOf, isUnknown, type Operation, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { constantIn } from '../../sources/quad-lookup';
import type { Source } from '../../sources/source';

async function countMatches({ subject, predicate, object }: Pattern, sources: Source[]): Promise<number> {
  const counts = await Promise.all(sources.map(async source =>
    source.count?.(constantIn(subject), constantIn(predicate), constantIn(object)) ?? Number.POSITIVE_INFINITY));
  return counts.reduce((sum, each) => sum + each, 0);
}

/**
 * A rough number of solutions, from the counts that stores offer. It is infinite where only a request could tell.
 * With `injected`, the estimate is for one left row: a pattern is taken to match once, and a sub-select to fill its LIMIT, up to 10.
 */
export async function estimateCardinality(operation: Operation, sources: Source[], injected = false): Promise<number> {
  const estimate = (operand: Operation): Promise<number> => estimateCardinality(operand, sources, injected);
  switch (operation.type) {
    case 'pattern':
      return injected ? 1 : countMatches(operation, sources);
    case 'path': case 'service': case 'tablecall':
      return injected ? 1 : Number.POSITIVE_INFINITY;
    case 'values':
      return operation.bindings.length;
    case 'bgp': case 'join': {
      const sizes = await Promise.all((operation.type === 'bgp' ? operation.patterns : operation.input).map(estimate));
      return sizes.length > 0 ? sizes.reduce((a, b) => Math.min(a, b)) : 1;
    }
    case 'union':
      return (await Promise.all(operation.input.map(estimate))).reduce((sum, each) => sum + each, 0);
    case 'lateral':
      // Zero times infinity is NaN, and means no rows.
      return await estimate(operation.input[0]) * await estimateCardinality(operation.input[1], sources, true) || 0;
    case 'slice':
      return injected ?
        Math.min(operation.length ?? 1, 10) :
        Math.min(operation.length ?? Number.POSITIVE_INFINITY, await estimate(operation.input));
    default:
      if (isUnknown(operation) || operation.type === 'nop') {
        return injected ? 1 : Number.POSITIVE_INFINITY;
      }
      return operation.type === 'group' && operation.variables.length === 0 ? 1 : estimate(inputsOf(operation)[0]);
  }
}
