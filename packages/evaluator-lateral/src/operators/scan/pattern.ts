// The operator for a triple pattern.
import { flattenTerm, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { estimateCardinality } from '../../planner/analysis/cardinality';
import type { PlanOf } from '../../planner/plan/nodes';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { addProvenance, type Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { TimeSlice } from '../../rows/time-slice';
import type { Dataset } from '../../sources/dataset';
import type { QuadMatch } from '../../sources/quad-lookup';
import type { BuildContext } from '../context';
import { BindOrHashJoin } from '../join/bind-or-hash-join';
import { compilePattern } from './compile-pattern';
import { type PatternPosition, positionOf } from './pattern-position';
import { reportProgress } from './report-progress';

/**
 * Extends one row with each quad that matches a triple pattern. It works like a `Cursor`, but has a loop of its own: in the loop
 * that all cursors share, the runtime cannot inline the calls, which costs a join a tenth of its time.
 */
class PatternIterator {
  public done = false;
  public value!: Row | Pause;
  private readonly quads: Iterator<QuadMatch | Pause>;

  public constructor(
    quads: PausableIterable<QuadMatch>,
    private readonly timeSlice: TimeSlice,
    private readonly row: Row,
    // The positions that the lookup left open.
    private readonly subject: PatternPosition | undefined,
    private readonly predicate: PatternPosition | undefined,
    private readonly object: PatternPosition | undefined,
    private readonly graph: PatternPosition | undefined,
  ) {
    this.quads = quads[Symbol.iterator]();
  }

  public [Symbol.iterator](): Iterator<Row | Pause> {
    return this as Iterator<Row | Pause>;
  }

  public next(): this {
    try {
      while (!this.timeSlice.isOver()) {
        const next = this.quads.next();
        if (next.done) {
          this.done = true;
          return this;
        }
        const value = next.value instanceof Pause ? next.value : this.extend(next.value);
        if (value) {
          this.value = value;
          return this;
        }
      }
    } catch (error: unknown) {
      this.return();
      throw error;
    }
    this.value = this.timeSlice.pause();
    return this;
  }

  public return(): this {
    this.quads.return?.();
    this.done = true;
    return this;
  }

  private extend(quad: QuadMatch): Row | undefined {
    const result = this.row.slice();
    const fits = this.bind(result, this.subject, quad.subject) && this.bind(result, this.predicate, quad.predicate) &&
      this.bind(result, this.object, quad.object) && this.bind(result, this.graph, quad.graph);
    addProvenance(result, quad.provenance);
    return fits ? result : undefined;
  }

  private bind(row: Row, position: PatternPosition | undefined, found: RowTerm): boolean {
    return position === undefined || position.unify(row, found);
  }
}

function describeHashTables({ sources }: Dataset, predicate: RowTerm): string {
  const hashed = sources.reduce((sum, { reader }) => sum + (reader?.hashed?.(predicate) ?? 0), 0);
  return hashed > 0 ? `after many lookups, ${hashed} quads hashed` : '';
}

/**
 * A store cannot look up a triple term by a part of it, as in `?r rdf:reifies <<( ?s :in ?c )>>` with `?s` bound. Such a lookup reads all
 * matches of the rest of the pattern, so they are hashed, in the same order, by the variables in the triple term.
 */
function withTripleTermIndex(lookUp: Operator, { subject, predicate, object, graph }: Pattern, { execution }: BuildContext): Operator {
  const slotsIn = (terms: RDF.Term[]): number[] =>
    execution.slots.ofAll(new Set(terms.filter(({ termType }) => termType === 'Variable').map(({ value }) => value)));
  const outer = slotsIn([subject, predicate, object, graph]);
  const inner = slotsIn([subject, object].filter(({ termType }) => termType === 'Quad').flatMap(flattenTerm));
  const join = new BindOrHashJoin({ lookUp, readAll: lookUp, joined: inner, output: [...outer, ...inner] }, execution);
  return row => outer.some(slot => row[slot]) || inner.every(slot => row[slot]) ? lookUp(row) : join.match(row);
}

/** An index lookup: finds the quads that match the pattern's constants and injected terms, and binds its other variables. */
export function buildPattern(plan: PlanOf<'pattern'>, context: BuildContext): Operator {
  const { pattern, route, isOuterScan } = plan;
  const { slots, timeSlice } = context.execution;
  const dataset = context.catalog.dataset.only(route.sources);
  const [subject, predicate, object, graph] = [pattern.subject, pattern.predicate, pattern.object, pattern.graph].map(term =>
    positionOf(term, slots));
  if (context.explainNode && pattern.predicate.termType === 'NamedNode') {
    context.explainNode.note = (): string => describeHashTables(dataset, new RowTerm(pattern.predicate));
  }
  const lookUpTerms: Operator = (row) => {
    const s = subject.lookupTerm(row);
    const p = predicate.lookupTerm(row);
    const o = object.lookupTerm(row);
    const g = graph.lookupTerm(row);
    return new PatternIterator(
      dataset.match(s, p, o, g), timeSlice, row,
      s ? undefined : subject, p ? undefined : predicate, o ? undefined : object, g ? undefined : graph,
    );
  };
  const compiled = compilePattern(plan, context);
  const needsIndex = plan.access === 'memory' && [pattern.subject, pattern.object].some(({ termType }) => termType === 'Quad');
  const general = needsIndex ? withTripleTermIndex(lookUpTerms, pattern, context) : lookUpTerms;
  const operator: Operator = compiled ? (row): PausableIterable<Row> => compiled.match(row) : general;
  return isOuterScan ? row => reportProgress(operator(row), () => estimateCardinality(pattern, dataset.sources), context) : operator;
}
