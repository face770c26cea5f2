import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Stage, Step } from '../rows/chain';
import { planExtend, planFilter } from './filter';
import { planGraph, planUnion } from './graph';
import { planGroup } from './group';
import { planJoin } from './join';
import { planLateral } from './lateral';
import { planDistinct, planOrderBy, planProject, planSlice } from './modifiers';
import { planLeftJoin, planMinus } from './optional';
import { planPath } from './path';
import { planPattern, planValues } from './patterns';
import { endpointFor } from './placement';
import { planRemote, planWholeRemote } from './remote';
import { type Scope, SILENCE, toStep } from './scope';
import { planService } from './service';

function single(run: Step): Stage[] {
  return [{ run }];
}

async function planHere(operation: Operation, scope: Scope): Promise<Stage[]> {
  switch (operation.type) {
    case 'lateral':
      return planLateral(operation, scope);
    case 'bgp': case 'join':
      return planJoin(operation, scope);
    case 'leftjoin':
      return planLeftJoin(operation, scope);
    case 'minus':
      return planMinus(operation, scope);
    case 'filter':
      return planFilter(operation, scope);
    case 'extend':
      return planExtend(operation, scope);
    case 'pattern':
      return single(planPattern(operation, scope));
    case 'path':
      return operation.graph.termType === 'Variable' ?
        planHere({ type: 'graph', name: operation.graph, input: { ...operation, graph: build.DF.defaultGraph() } }, scope) :
        single(planPath(operation, scope));
    case 'values':
      return single(planValues(operation, scope));
    case 'union':
      return single(await planUnion(operation, scope));
    case 'graph':
      return single(await planGraph(operation, scope));
    case 'service':
      return single(planService(operation, scope));
    case 'project':
      return single(await planProject(operation, scope));
    case 'distinct': case 'reduced':
      return single(await planDistinct(operation, scope));
    case 'slice':
      return single(await planSlice(operation, scope));
    case 'orderby':
      return single(await planOrderBy(operation, scope));
    case 'group':
      return single(await planGroup(operation, scope));
    default:
      throw new Error(`An operation of type ${operation.type} cannot stand in a pattern that has LATERAL.`);
  }
}

/** Plans an operation as a chain of stages. The largest parts that one endpoint can evaluate go to it. */
export async function plan(operation: Operation, scope: Scope): Promise<Stage[]> {
  const endpoint = await endpointFor(operation, scope);
  if (!endpoint) {
    return planHere(operation, scope);
  }
  // The patterns of a BGP would be grouped for the same endpoint again.
  const parts: Operation = operation.type === 'bgp' ? { type: 'join', input: operation.patterns } : operation;
  const apart = { ...scope, explain: SILENCE };
  return single(planRemote(operation, endpoint, scope, async () => toStep(await planHere(parts, apart), scope)));
}

export async function planRoot(operation: Operation, scope: Scope): Promise<Step> {
  const endpoint = await endpointFor(operation, scope, true);
  return endpoint ? planWholeRemote(operation, endpoint, scope) : toStep(await plan(operation, scope), scope);
}
