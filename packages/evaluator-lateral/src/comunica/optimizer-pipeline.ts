import type { IActionOptimizeQueryOperation, MediatorOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import { isStock } from './stock-actors';

/** The engine's optimize bus. */
export type Optimizers = MediatorOptimizeQueryOperation['bus'];
type Optimizer = ReturnType<Optimizers['publish']>[number]['actor'];
/** An optimizer whose test has passed, with the side data that its test gave. */
type PassedOptimizer = [actor: Optimizer, sideData: undefined];

/**
 * These have done their work on the query's sources. A second skolemization would make a blank node match nothing.
 * Our own actor has seen the whole query.
 */
const FOR_SOURCES = /#(?:query-source-identify|group-file-sources|query-source-skolemize)$/u;
const OURS = /#lateral$/u;

function fingerprint({ operation }: IActionOptimizeQueryOperation, sources: unknown[]): string {
  return JSON.stringify(operation, (key, value: unknown) =>
    key === 'scopedSource' ? sources.includes(value) ? sources.indexOf(value) : sources.push(value) - 1 : value);
}

/** The engine's optimize bus, as a pipeline from which single actors can be left out. */
export class OptimizerPipeline {
  public constructor(private readonly bus: Optimizers) {}

  /** `isInternalLookup` leaves out the optimizers of the user's. */
  public async optimize(action: IActionOptimizeQueryOperation, isInternalLookup: boolean): Promise<IActionOptimizeQueryOperation> {
    return this.run(action, await this.stepsFor(action, actor => this.isForLeaves(actor) && (!isInternalLookup || isStock(actor, this.bus))));
  }

  public async identifySources(action: IActionOptimizeQueryOperation): Promise<IActionOptimizeQueryOperation> {
    return this.run(action, await this.stepsFor(action, actor => FOR_SOURCES.test(actor.name)));
  }

  /** The first optimizer of the user's that changes a leaf or its context. */
  public async findChange(start: IActionOptimizeQueryOperation): Promise<Optimizer | undefined> {
    const steps = await this.stepsFor(start, actor => this.isForLeaves(actor));
    const sources: unknown[] = [];
    let action = start;
    for (const step of steps.slice(0, steps.findLastIndex(([actor]) => !isStock(actor, this.bus)) + 1)) {
      // An optimizer may change its input, so that is noted first.
      const [before, { context }] = [isStock(step[0], this.bus) ? undefined : fingerprint(action, sources), action];
      action = await this.run(action, [step]);
      if (before !== undefined && (before !== fingerprint(action, sources) || context !== action.context)) {
        return step[0];
      }
    }
    return undefined;
  }

  private isForLeaves(actor: Optimizer): boolean {
    return !FOR_SOURCES.test(actor.name) && !(OURS.test(actor.name) && isStock(actor, this.bus));
  }

  private async stepsFor(action: IActionOptimizeQueryOperation, takesPart: (actor: Optimizer) => boolean): Promise<PassedOptimizer[]> {
    const replies = await Promise.all(this.bus.publish(action).map(async ({ actor, reply }) => [actor, await reply] as const));
    return replies.filter(([actor, reply]) => reply.isPassed() && takesPart(actor)).map(([actor, reply]) => [actor, reply.getSideData()]);
  }

  private async run(start: IActionOptimizeQueryOperation, steps: PassedOptimizer[]): Promise<IActionOptimizeQueryOperation> {
    let action = start;
    for (const [actor, sideData] of steps) {
      // A source that takes the whole leaf is noted on its top, which the stock optimizers would replace.
      if (!action.operation.metadata?.scopedSource || !isStock(actor, this.bus)) {
        action = { ...action, ...await actor.runObservable(action, sideData) };
      }
    }
    return action;
  }
}
