import {
  build, hasLateral, isUnknown, mapChildren, type Operation, rewriteForEngine, type Solution, withQuadPatterns,
} from '@comunica-lateral/algebra-lateral/internal';
import type { Answer, Optimized } from '../sources/host/host';
import { type Engine, type HostOperation, KEYS, type OperationAction, type SelectorShape, type SourceWrapper } from './engine';

/** The operations that mean the same with a constant in the place of a variable, and that keep their source when it is put there. */
const TAKES_CONSTANTS = new Set(['pattern', 'path', 'bgp', 'join', 'union', 'filter', 'values']);

function inputsOf({ input }: HostOperation): HostOperation[] {
  return [input ?? []].flat();
}

function takesConstants(operation: HostOperation): boolean {
  return TAKES_CONSTANTS.has(operation.type) && (!operation.metadata?.scopedSource || operation.type === 'pattern') &&
    inputsOf(operation).every(takesConstants);
}

function takesBindings({ joinBindings, filterBindings, children = [] }: SelectorShape): boolean {
  return Boolean(joinBindings ?? filterBindings) || children.some(takesBindings);
}

/** The operands of the joins at the top of an operation. */
function partsOf(operation: HostOperation): HostOperation[] {
  const isOpen = (operation.type === 'join' || operation.type === 'filter') && !operation.metadata?.scopedSource;
  return isOpen ? inputsOf(operation).flatMap(partsOf) : [operation];
}

/** A leaf in the engine's algebra. An unknown operation may have LATERAL inside, which comes back to us sealed. */
export function toHostLeaf(leaf: Operation, engine: Engine): HostOperation {
  const sealed = mapChildren(leaf, child => hasLateral(child) ? rewriteForEngine(child).operation : child);
  return engine.toOperation(withQuadPatterns(sealed));
}

/** Runs an optimized leaf on the engine's operation bus. */
export async function prepareLeaf(leaf: Operation, { operation, context }: OperationAction, engine: Engine): Promise<Optimized> {
  async function start(target: HostOperation): Promise<Answer> {
    const result = await engine.mediators.mediatorQueryOperation.mediate({ operation: target, context });
    if (result.type !== 'bindings') {
      throw new Error(`An operation of type ${leaf.type} gives no solutions, and cannot stand in a pattern that has LATERAL.`);
    }
    return {
      stream: result.bindingsStream,
      size: () => result.metadata().then(({ cardinality, pageSize }) => ({ rows: cardinality.value, pageSize })),
    };
  }

  const withRow = (target: HostOperation, row: Solution): HostOperation =>
    engine.materialize(target, engine.bindings([...row].map(([name, term]) => [build.DF.variable(name), term])));

  const sources = context.get<SourceWrapper[]>(KEYS.querySources) ?? [];
  const shapes = await Promise.all(sources.map(({ source, context: own }) => source.getSelectorShape(own ? context.merge(own) : context)));
  const parts = partsOf(operation);
  return {
    open: row => start(row.size > 0 ? withRow(operation, row) : operation),
    openBatch(rows): Promise<Answer> {
      const variables = [...rows[0].keys()].map(name => build.DF.variable(name));
      const values = engine.toOperation({ type: 'values', variables, bindings: rows.map(row => Object.fromEntries(row)) });
      const isJoin = operation.type === 'join' && !operation.metadata?.scopedSource;
      return start({ type: 'join', input: [values, ...isJoin ? inputsOf(operation) : [operation]] });
    },
    prefersBatches: !isUnknown(leaf) && (!takesConstants(operation) || shapes.some(takesBindings)),
    openParts: () => parts.length > 1 ? parts.map(part => start(part)) : [],
  };
}
