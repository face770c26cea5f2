// Runs chosen actors of Comunica's optimize bus on a leaf, and finds out whether a custom optimizer rewrites that leaf.
import type { IActionOptimizeQueryOperation, MediatorOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import { isPluginActor, isStockActor } from '../stock-actors';

/** The engine's optimize bus. */
export type Optimizers = MediatorOptimizeQueryOperation['bus'];
type Optimizer = ReturnType<Optimizers['publish']>[number]['actor'];
/** An optimizer whose test has passed, with the side data that its test gave. */
type PassedOptimizer = [actor: Optimizer, sideData: undefined];

/**
 * The optimizers that prepare the query's sources. They must not run again for a leaf: after a second skolemization, a blank node would
 * match nothing.
 */
const SOURCE_OPTIMIZERS = /#(?:query-source-identify|group-file-sources|query-source-skolemize)$/u;

/** An operation as text, to detect a change. A source is written as its position in `sources`, where it is added if new. */
function fingerprint({ operation }: IActionOptimizeQueryOperation, sources: unknown[]): string {
  return JSON.stringify(operation, (key, value: unknown) => {
    if (key !== 'scopedSource') {
      return value;
    }
    return sources.includes(value) ? sources.indexOf(value) : sources.push(value) - 1;
  });
}

/** Runs the optimize bus as its mediator would, but can leave out single actors. */
export class OptimizerPipeline {
  public constructor(private readonly bus: Optimizers) {}

  /** Optimizes a leaf. Custom optimizers do not see an internal lookup, such as a step of a path. */
  public async optimize(action: IActionOptimizeQueryOperation, isInternalLookup: boolean): Promise<IActionOptimizeQueryOperation> {
    const takesPart = (actor: Optimizer): boolean => this.isForLeaves(actor) && (!isInternalLookup || isStockActor(actor));
    return this.run(action, await this.optimizersFor(action, takesPart));
  }

  /** Runs only the optimizers that prepare sources, for the target of a SERVICE. */
  public async identifySources(action: IActionOptimizeQueryOperation): Promise<IActionOptimizeQueryOperation> {
    return this.run(action, await this.optimizersFor(action, actor => SOURCE_OPTIMIZERS.test(actor.name)));
  }

  /** The first custom optimizer that changes a leaf or its context, if there is one. */
  public async findCustomRewriter(start: IActionOptimizeQueryOperation): Promise<Optimizer | undefined> {
    const optimizers = await this.optimizersFor(start, actor => this.isForLeaves(actor));
    const sources: unknown[] = [];
    let action = start;
    const lastCustom = optimizers.findLastIndex(([actor]) => !isStockActor(actor));
    for (const [actor, sideData] of optimizers.slice(0, lastCustom + 1)) {
      // An optimizer may mutate its input, so the fingerprint is taken before it runs.
      const before = isStockActor(actor) ? undefined : fingerprint(action, sources);
      const { context } = action;
      action = await this.run(action, [[actor, sideData]]);
      if (before !== undefined && (before !== fingerprint(action, sources) || context !== action.context)) {
        return actor;
      }
    }
    return undefined;
  }

  /** This project's optimizer has seen the whole query, and so does not run for a leaf either. */
  private isForLeaves(actor: Optimizer): boolean {
    return !SOURCE_OPTIMIZERS.test(actor.name) && !isPluginActor(actor);
  }

  private async optimizersFor(action: IActionOptimizeQueryOperation, takesPart: (actor: Optimizer) => boolean): Promise<PassedOptimizer[]> {
    const replies = await Promise.all(this.bus.publish(action).map(async ({ actor, reply }) => [actor, await reply] as const));
    return replies.filter(([actor, reply]) => reply.isPassed() && takesPart(actor)).map(([actor, reply]) => [actor, reply.getSideData()]);
  }

  private async run(start: IActionOptimizeQueryOperation, optimizers: PassedOptimizer[]): Promise<IActionOptimizeQueryOperation> {
    let action = start;
    for (const [actor, sideData] of optimizers) {
      // Once a source takes the whole leaf, the root operation is annotated with that source. Stock optimizers are then skipped, because
      // they would replace the root.
      if (!action.operation.metadata?.scopedSource || !isStockActor(actor)) {
        action = { ...action, ...await actor.runObservable(action, sideData) };
      }
    }
    return action;
  }
}
