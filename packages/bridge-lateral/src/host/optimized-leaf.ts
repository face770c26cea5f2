// Hands a leaf to Comunica's operation bus: alone, with a left row substituted into it, or joined with a batch of left rows.
import {
  build, hasLateral, isUnknown, mapChildren, type Operation, rewriteForEngine, type Solution, withQuadPatterns,
} from '@comunica-lateral/algebra-lateral/internal';
import type { IActionOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import type { FragmentSelectorShape } from '@comunica/types';
import type { Algebra } from '@comunica/utils-algebra';
import { KEYS } from '../context-keys';
import type { Engine } from '../engine';
import type { HostResult, OptimizedLeaf } from './host';

/** The operations that keep their meaning, and their assigned source, when a constant is substituted for a variable. */
const SUBSTITUTABLE_TYPES = new Set(['pattern', 'path', 'bgp', 'join', 'union', 'filter', 'values']);

function inputsOf({ input }: Algebra.Operation & { input?: Algebra.Operation | Algebra.Operation[] }): Algebra.Operation[] {
  return [input ?? []].flat();
}

function allowsSubstitution(operation: Algebra.Operation): boolean {
  return SUBSTITUTABLE_TYPES.has(operation.type) && (!operation.metadata?.scopedSource || operation.type === 'pattern') &&
    inputsOf(operation).every(allowsSubstitution);
}

/** Whether a source accepts many bindings in one request, as a brTPF server or a SPARQL endpoint does. */
function takesBindings(shape: FragmentSelectorShape): boolean {
  return (shape.type === 'operation' && Boolean(shape.joinBindings ?? shape.filterBindings)) ||
    ('children' in shape && Boolean(shape.children?.some(takesBindings)));
}

/** The operands of the joins at the top of an operation, looking through filters. What one source takes whole is one operand. */
function joinOperandsOf(operation: Algebra.Operation): Algebra.Operation[] {
  const isSplittable = (operation.type === 'join' || operation.type === 'filter') && !operation.metadata?.scopedSource;
  return isSplittable ? inputsOf(operation).flatMap(joinOperandsOf) : [operation];
}

/** Converts a leaf to Comunica's algebra. A LATERAL inside an operation of unknown type is sealed, so Comunica hands it back to us. */
export function toHostLeaf(leaf: Operation, engine: Engine): Algebra.Operation {
  const sealed = mapChildren(leaf, child => hasLateral(child) ? rewriteForEngine(child).operation : child);
  return engine.toOperation(withQuadPatterns(sealed));
}

/** Gives the ways to run a leaf on the operation bus. The second argument is the leaf as the optimizers returned it. */
export async function prepareLeaf(
  leaf: Operation,
  { operation, context }: IActionOptimizeQueryOperation,
  engine: Engine,
): Promise<OptimizedLeaf> {
  async function start(target: Algebra.Operation): Promise<HostResult> {
    const result = await engine.mediators.mediatorQueryOperation.mediate({ operation: target, context });
    if (result.type !== 'bindings') {
      throw new Error(`An operation of type ${leaf.type} gives no solutions, and cannot stand in a WHERE clause.`);
    }
    return {
      stream: result.bindingsStream,
      size: () => result.metadata().then(({ cardinality, pageSize }) => ({ rows: cardinality.value, pageSize })),
    };
  }

  const withRow = (target: Algebra.Operation, row: Solution): Algebra.Operation =>
    engine.materialize(target, engine.bindings([...row].map(([name, term]) => [build.DF.variable(name), term])));

  const sources = context.get(KEYS.querySources) ?? [];
  const shapes = await Promise.all(sources.map(({ source, context: own }) => source.getSelectorShape(own ? context.merge(own) : context)));
  const operands = joinOperandsOf(operation);
  return {
    open: row => start(row.size > 0 ? withRow(operation, row) : operation),
    openBatch(rows): Promise<HostResult> {
      const variables = [...rows[0].keys()].map(name => build.DF.variable(name));
      const values = engine.toOperation({ type: 'values', variables, bindings: rows.map(row => Object.fromEntries(row)) });
      const isJoin = operation.type === 'join' && !operation.metadata?.scopedSource;
      const join = { type: 'join', input: [values, ...isJoin ? inputsOf(operation) : [operation]] };
      return start(join);
    },
    prefersBatches: !isUnknown(leaf) && (!allowsSubstitution(operation) || shapes.some(takesBindings)),
    openOperands: () => operands.length > 1 ? operands.map(operand => start(operand)) : [],
  };
}
