// What endpoints add to the evaluator: their planner passes, and the operators for the leaves that those place.
import { flatten, hasLateral } from '@comunica-lateral/algebra-lateral/internal';
import type { Pushdown } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { verdictOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/placement';
import { copyChecker } from './operators/copy-check';
import { buildEndpoint } from './operators/endpoint';
import { buildLabelService } from './operators/label-service';
import { keepDurationArithmetic } from './planner/keep-duration-arithmetic';
import { liftLabelService } from './planner/lift-label-service';
import { sendSubtrees } from './planner/send-subtrees';
import { splitCostlyLaterals } from './planner/split-costly-laterals';
import { EndpointSource } from './source/endpoint-source';

const ENDPOINT: Pushdown = {
  name: 'endpoint',
  place: async (operation, scope, context, mode) =>
    sendSubtrees(await splitCostlyLaterals(await keepDurationArithmetic(operation, context), scope, context), scope, context, mode),
  joinerOf: (_pattern, [source, ...others]) => source instanceof EndpointSource && others.length === 0 ? source : undefined,
  build: buildEndpoint,
  copyChecker,
  describe({ scope, correlated, operation }, printVariables) {
    if (scope.repeated) {
      return correlated.length > 0 ? `in batches by ${printVariables(correlated)}` : 'in batches';
    }
    const reasons = flatten(operation).flatMap(each => verdictOf(each)?.reason ?? []).map(reason => `; sent whole, since ${reason}`);
    return hasLateral(operation) ? `streamed, as it has LATERAL${reasons.join('')}` : 'streamed';
  },
};

/** Wikibase's label service. `sendSubtrees` places its lookups. */
const LABEL_SERVICE: Pushdown = { name: 'label-service', rewrite: liftLabelService, build: buildLabelService, describe: () => 'in batches' };

export const ENDPOINT_PUSHDOWNS: Pushdown[] = [ENDPOINT, LABEL_SERVICE];
