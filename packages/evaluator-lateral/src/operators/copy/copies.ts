// Counts and fetches the copies of one right side, and builds the operators that read them.
import { inScope, isWritable, type Solution } from '@comunica-lateral/algebra-lateral/internal';
import { graphVariablesOf, orderedVariablesOf, patternsIn } from '../../planner/analysis/copyable';
import { neededSubgraph } from '../../planner/analysis/needed-subgraph';
import { hasOtherSpellings, matchedVariablesOf } from '../../planner/analysis/value-matching';
import type { PlanOf } from '../../planner/plan/nodes';
import { originsIn } from '../../rows/blank-nodes';
import type { CacheKey } from '../../rows/bounded-cache';
import { detach, flatMap } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { Copier, Copy, Costs, SubgraphQuery } from '../../sources/copier';
import type { Source } from '../../sources/source';
import { type BuildContext, buildOperator, type CopyChecker, type CopyInUse } from '../context';
import { buildCorrelationKey } from '../join/correlation-key';
import { combinedCosts } from './costs';

/** About what the plan and the operators of one copy take, however small it is. There may be thousands of copies by key. */
const PLAN_BYTES = 64_000;

/** What one copy would hold: all that the right side can match, or all that it can match for some keys. */
export interface Extent {
  queries: SubgraphQuery[];
  keys?: CacheKey[];
  /** The most solutions that fit in the memory budget. */
  capacity: number;
  /** The solutions at each source, once they have been counted. A source may be unable to count. */
  counts?: (number | undefined)[];
}

/**
 * Makes an endpoint's blank nodes in an operator's results known as such. Inside a copy they are only term numbers, but elsewhere they
 * may meet the nodes of another response.
 */
function withForeignBlankNodes(operator: Operator, slots: number[]): Operator {
  return row => flatMap(operator(row), (result) => {
    const copy = result.slice();
    for (const slot of slots.filter(each => result[each] !== row[each] && originsIn(result[each]!.term).length > 0)) {
      copy[slot] = new RowTerm(result[slot]!.term);
    }
    return [copy];
  });
}

export class Copies {
  public readonly keyOf: (row: Row) => CacheKey;
  /** For `--explain`. */
  public readonly totals = { quads: 0, keys: 0 };
  /** Why a copy that was in use has been dropped. */
  public dropped: string | undefined;
  private whole: CopyInUse | undefined;
  private readonly byKey = new Map<CacheKey, CopyInUse>();
  /** A source that matches terms as RDF/JS says needs no checker. */
  private readonly checker: CopyChecker | undefined;
  private readonly copiers: Copier[];
  /** The sources that need no copy. In the dataset of a copy, they come first. */
  private readonly inMemory: Source[];
  private readonly correlatedSlots: number[];
  /** The slots of the correlated variables that are looked up. */
  private readonly matchedSlots: number[];
  /** The slots that may name a graph. */
  private readonly graphSlots: number[];
  private readonly patternCount: number;

  public constructor(private readonly plan: PlanOf<'copy'>, private readonly context: BuildContext) {
    const { slots } = context.execution;
    this.copiers = plan.sources.flatMap(position => context.catalog.copiers[position] ?? []);
    this.inMemory = plan.sources.map(position => context.catalog.dataset.sources[position]).filter(({ reader }) => reader);
    this.correlatedSlots = slots.ofAll(plan.correlated);
    const matched = matchedVariablesOf(plan.operation);
    this.matchedSlots = slots.ofAll(plan.correlated.filter(name => matched.has(name)));
    const graphs = graphVariablesOf(plan.operation).filter(name => plan.correlated.includes(name));
    [this.checker] = context.execution.pushdowns.flatMap(({ copyChecker }) => copyChecker?.(plan, context) ?? []);
    this.graphSlots = this.checker ? [...slots.ofAll(graphs), ...plan.scope.inGraph ? [ACTIVE_GRAPH] : []] : [];
    this.keyOf = buildCorrelationKey({ variables: plan.key, hasMinus: false }, slots);
    this.patternCount = Math.max(1, patternsIn(plan.operation).length);
    this.copiers.forEach(copier => copier.expectCopy?.(() => this.wholeExtent().queries));
  }

  public get hasWhole(): boolean {
    return this.whole !== undefined;
  }

  public get costs(): Costs {
    return combinedCosts(this.copiers.map(copier => copier.costs(this.patternCount)));
  }

  /** The operator that answers a row from a copy, if there is one. */
  public operatorFor(row: Row): Operator | undefined {
    const copy = this.whole ?? (this.byKey.size > 0 ? this.byKey.get(this.keyOf(row)) : undefined);
    return copy && !this.needsSources(row, copy, copy === this.whole) ? copy.operator : undefined;
  }

  /** The check that a row must wait for, if any, before it asks for its operator again. */
  public verdictFor(row: Row): Promise<void> | undefined {
    return this.whole?.verdictFor?.(row);
  }

  public wholeExtent(): Extent {
    return this.extentOf(undefined);
  }

  /** The extent for the keys of some rows, as many as one request takes. It is `undefined` if none has a new key that can be sent. */
  public extentForKeys(rows: Row[]): Extent | undefined {
    const { plan: { key }, context: { execution: { slots, settings } } } = this;
    const solutions = new Map<CacheKey, Solution>();
    for (const row of rows) {
      const terms = key.map(name => row[slots.of(name)]?.term);
      const isWanted = key.length > 0 && solutions.size < settings.lateralBatchSize && !this.byKey.has(this.keyOf(row));
      if (isWanted && terms.every(term => term && isWritable(term) && !hasOtherSpellings(term))) {
        solutions.set(this.keyOf(row), new Map(key.map((name, position) => [name, terms[position]!])));
      }
    }
    return solutions.size > 0 ? { ...this.extentOf([...solutions.values()]), keys: [...solutions.keys()] } : undefined;
  }

  /** Counts an extent's solutions, up to a little more than `limit`. Gives `undefined` if a source cannot count them. */
  public async count(extent: Extent, limit: number): Promise<number | undefined> {
    const { queries } = extent;
    extent.counts = await Promise.all(this.copiers.map(async copier => queries.length > 0 ? copier.count(queries, limit) : 0));
    return extent.counts.reduce((sum, count) => sum === undefined || count === undefined ? undefined : sum + count, 0);
  }

  /**
   * Copies an extent, unless it turns out to have more than `limit` solutions at one source. Returns whether it did. Throws if the copy
   * differs from its sources, as far as some of the `waiting` rows show. Of the copies by key, the first stands for all.
   */
  public async fetch({ queries, keys, counts }: Extent, limit: number, waiting: Row[]): Promise<boolean> {
    const isCovered = (row: Row): boolean => !this.hasForeignBlankNode(row) && (!keys || keys.includes(this.keyOf(row)));
    const assertAgrees = !keys || this.byKey.size === 0 ? this.checker?.start(waiting.filter(isCovered)) : undefined;
    const copies: Copy[] = [];
    for (const [position, copier] of this.copiers.entries()) {
      const copy = await detach(copier.copy(queries, limit, counts?.[position]), this.context.execution.signal);
      if (!copy) {
        return false;
      }
      copies.push(copy);
    }
    if (this.plan.isJoinedAtSource && await copies[0].hasOwnOrderFor?.(orderedVariablesOf(this.plan.operation))) {
      throw new Error('the source has its own order of strings');
    }
    const built = await this.buildOn(copies);
    await assertAgrees?.(built, row => !this.needsSources(row, built, !keys));
    this.context.execution.budget.take(keys ? PLAN_BYTES : 0);
    keys?.forEach(key => this.byKey.set(key, built));
    this.whole = keys ? undefined : { ...built, verdictFor: this.checker?.watch(built, reason => this.drop(reason)) };
    this.totals.keys += keys?.length ?? 0;
    this.totals.quads += copies.reduce((sum, { quads }) => sum + quads, 0);
    return true;
  }

  /**
   * Whether a copy cannot answer a row. It cannot find a blank node of an earlier response. And the sources may find what it lacks: a
   * literal under another spelling, or a graph under a name that they do not list, such as Fuseki's `urn:x-arq:DefaultGraph`.
   */
  private needsSources(row: Row, { catalog: { dataset } }: CopyInUse, isWhole: boolean): boolean {
    const lacksLiteral = (rowTerm: RowTerm | undefined): boolean => rowTerm !== undefined && hasOtherSpellings(rowTerm.term) &&
      dataset.sources.slice(this.inMemory.length).some(({ reader }) => reader!.size(undefined, undefined, rowTerm, undefined, 1) === 0);
    return this.hasForeignBlankNode(row) || (isWhole && this.matchedSlots.some(slot => lacksLiteral(row[slot]))) ||
      this.graphSlots.some(slot => row[slot] && dataset.size(undefined, undefined, undefined, row[slot], 1) === 0);
  }

  private hasForeignBlankNode(row: Row): boolean {
    return this.correlatedSlots.some(slot => row[slot]?.mayBeForeignBlank && originsIn(row[slot].term).length > 0);
  }

  private drop(reason: string): void {
    [this.whole, this.dropped] = [undefined, reason];
    this.byKey.clear();
  }

  private extentOf(keys: Solution[] | undefined): Extent {
    const { plan: { operation, scope: { inGraph }, isJoinedAtSource }, context: { catalog: { dataset: { from } } } } = this;
    const clause = from ? { ...from, input: operation } : operation;
    const queries = neededSubgraph(clause, () => isJoinedAtSource ? 'only source' : 'one of several', { inGraph, keys, avoidsProducts: true });
    return { queries, capacity: Math.min(...this.copiers.map(copier => copier.capacity(queries))) };
  }

  /** Plans the operation again, for copies in place of the sources. The physical plan shows only the first such plan. */
  private async buildOn(copies: Copy[]): Promise<CopyInUse> {
    const { plan: { operation, scope, cache }, context, inMemory } = this;
    const catalog = context.catalog.withSources([...inMemory, ...copies.flatMap(copy => copy.sources)]);
    const explainNode = this.byKey.size === 0 ? context.explainNode : undefined;
    const input = await context.execution.plan(operation, scope, catalog, 'subtree');
    const operator = buildOperator(cache ? { type: 'cache', input, ...cache } : input, { ...context, catalog, explainNode });
    const hasBlankNodes = copies.some(copy => copy.hasForeignBlankNodes);
    const { slots } = context.execution;
    return { catalog, operator: hasBlankNodes ? withForeignBlankNodes(operator, slots.ofAll(inScope(operation))) : operator };
  }
}
