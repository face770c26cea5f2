import type { Plan } from '../planner/plan';
import type { Stage, Step } from '../rows/chain';
import { buildBind } from './bind';
import { buildCache } from './cache';
import { buildCandidates } from './candidates';
import { buildCheapest } from './cheapest';
import { buildDistinct } from './distinct';
import { buildFilter } from './filter';
import { buildGraph } from './graph';
import { buildGroup } from './group';
import { buildHost } from './host';
import { buildLabels } from './labels';
import { buildLateral } from './lateral';
import { buildMinus } from './minus';
import { buildOptional } from './optional';
import { buildOrder } from './order';
import { buildPartition } from './partition';
import { buildPath } from './path';
import { buildPattern } from './pattern';
import { buildProject } from './project';
import { buildRemote } from './remote';
import { buildStage, type Site } from './run';
import { buildService } from './service';
import { buildSlice } from './slice';
import { buildTable } from './table';
import { buildUnion } from './union';
import { buildValues } from './values';

function buildNode(plan: Plan, site: Site): Stage[] | Step {
  switch (plan.type) {
    case 'lateral': return buildLateral(plan, site);
    case 'join': return plan.steps.flatMap((step, position) => position === 0 ? build(step, site) : buildStage(step, site));
    case 'cheapest': return buildCheapest(plan, site);
    case 'candidates': return buildCandidates(plan, site);
    case 'partition': return buildPartition(plan, site);
    case 'optional': return buildOptional(plan, site);
    case 'minus': return buildMinus(plan, site);
    case 'filter': return buildFilter(plan, site);
    case 'bind': return buildBind(plan, site);
    case 'table': return [{ run: buildTable(plan, site) }];
    case 'cache': return buildCache(plan, site);
    case 'pattern': return buildPattern(plan, site);
    case 'path': return buildPath(plan, site);
    case 'values': return buildValues(plan, site);
    case 'host': return buildHost(plan, site);
    case 'remote': return buildRemote(plan, site);
    case 'labels': return buildLabels(plan, site);
    case 'service': return buildService(plan, site);
    case 'union': return buildUnion(plan, site);
    case 'graph': return buildGraph(plan, site);
    case 'project': return buildProject(plan, site);
    case 'distinct': return buildDistinct(plan, site);
    case 'slice': return buildSlice(plan, site);
    case 'order': return buildOrder(plan, site);
    case 'group': return buildGroup(plan, site);
  }
}

/** Builds a plan as a chain of stages. Only a query that is being explained has them counted. */
export function build(plan: Plan, site: Site): Stage[] {
  const line = site.line?.add(plan.type, site.run.describer.describe(plan));
  const built = buildNode(plan, line ? { ...site, line } : site);
  const stages = Array.isArray(built) ? built : [{ run: built }];
  return line ? line.measure(stages) : stages;
}
