import type { Bus, OperationAction, Optimizer } from './engine';
import { isStock } from './stock';

export type Optimizers = Bus<OperationAction, Optimizer>;

/**
 * These have done their work on the query's sources. A second skolemization would make a blank node match nothing.
 * Our own actor has seen the whole query.
 */
const FOR_SOURCES = /#(?:query-source-identify|group-file-sources|query-source-skolemize)$/u;
const OURS = /#lateral$/u;

function fingerprint({ operation }: OperationAction, sources: unknown[]): string {
  return JSON.stringify(operation, (key, value: unknown) =>
    key === 'scopedSource' ? sources.includes(value) ? sources.indexOf(value) : sources.push(value) - 1 : value);
}

/** The engine's optimize bus, as a pipeline from which single actors can be left out. */
export class Pipeline {
  public constructor(private readonly bus: Optimizers) {}

  /** `isOwn` leaves out the optimizers of the user's. */
  public async optimize(action: OperationAction, isOwn: boolean): Promise<OperationAction> {
    return this.run(action, await this.stepsFor(action, actor => this.isForLeaves(actor) && (!isOwn || isStock(actor, this.bus))));
  }

  public async identifySources(action: OperationAction): Promise<OperationAction> {
    return this.run(action, await this.stepsFor(action, actor => FOR_SOURCES.test(actor.name)));
  }

  /** The first optimizer of the user's that changes a leaf or its context. */
  public async findChange(start: OperationAction): Promise<Optimizer | undefined> {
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

  private async stepsFor(action: OperationAction, takesPart: (actor: Optimizer) => boolean): Promise<[Optimizer, unknown][]> {
    const replies = await Promise.all(this.bus.publish(action).map(async ({ actor, reply }) => [actor, await reply] as const));
    return replies.filter(([actor, reply]) => reply.isPassed() && takesPart(actor)).map(([actor, reply]) => [actor, reply.getSideData()]);
  }

  private async run(start: OperationAction, steps: [Optimizer, unknown][]): Promise<OperationAction> {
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
