import type { Graph, Operation, Union } from '@comunica-lateral/algebra-lateral/internal';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { ACTIVE_GRAPH, type Row } from '../rows/row';
import { positionOf } from './patterns';
import { isRemote } from './placement';
import { below, planStep, type Scope, toStep } from './scope';

export async function planUnion({ input }: Union, outer: Scope): Promise<Step> {
  const scope = below(outer, 'union');
  const branches: Step[] = [];
  for (const branch of input) {
    branches.push(await planStep(branch, scope));
  }
  return function* (row: Row): Flow<Row> {
    for (const branch of branches) {
      yield* branch(row);
    }
  };
}

/** Triple patterns can find their graph themselves, which saves trying each graph in turn. */
function asQuads({ name, input }: Graph): Operation | undefined {
  return input.type === 'bgp' && input.patterns.length > 0 && input.patterns.every(({ graph }) => graph.termType === 'DefaultGraph') ?
    { type: 'bgp', patterns: input.patterns.map(pattern => ({ ...pattern, graph: name })) } :
    undefined;
}

/** Evaluates the pattern once for each graph. Only then is the name bound: the pattern inside does not see it. */
export async function planGraph(graph: Graph, outer: Scope): Promise<Step> {
  const quads = asQuads(graph);
  if (quads) {
    return planStep(quads, outer);
  }
  const scope = below({ ...outer, repeated: outer.repeated || graph.name.termType === 'Variable' }, 'graph');
  const name = positionOf(graph.name, scope.run.slots);
  const inner = await planStep(graph.input, scope);

  function* enter(row: Row): Flow<Row> {
    const known = name.key(row);
    const names = known ? (yield* scope.dataset.hasGraph(known)) ? [known] : [] : yield* scope.dataset.graphNames();
    for (const each of names) {
      yield row.with(ACTIVE_GRAPH, each);
    }
  }

  function* leave(row: Row, { row: outside }: { row: Row }): Flow<Row> {
    for (const result of inner(row)) {
      if (result instanceof Pause) {
        yield result;
      } else {
        const restored = result.with(ACTIVE_GRAPH, outside[ACTIVE_GRAPH]);
        if (name.unify(restored, row[ACTIVE_GRAPH]!)) {
          yield restored;
        }
      }
    }
  }

  return toStep([{ run: enter }, { run: leave, remote: isRemote(graph.input, scope) }], scope);
}
