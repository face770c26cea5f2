import {
  type Distinct, inScope, isAnonymous, type Operation, type OrderBy, type Project, type Slice,
} from '@comunica-lateral/algebra-lateral/internal';
import type { SortKey } from '../expressions/calculator';
import { compareKeys, insertBounded, sort, sortKey } from '../expressions/order';
import type { Step } from '../rows/chain';
import { Cursor } from '../rows/cursor';
import { type Clock, type Flow, NOTHING, Pause } from '../rows/flow';
import { ACTIVE_GRAPH, merge, type Row, rowKey } from '../rows/row';
import { Formula, scopeOfExpression } from './expression';
import { below, listVariables, planStep, type Scope } from './scope';

/** Up to this many rows are kept in order as they come. For more, sorting now and then is cheaper. */
const SHORT_LIST = 256;

interface Sortable {
  row: Row;
  keys: SortKey[];
}

/** `wanted` is how many of the first rows a LIMIT above will read. */
export async function planOrderBy({ input, expressions }: OrderBy, outer: Scope, wanted = Number.POSITIVE_INFINITY): Promise<Step> {
  const scope = below(outer, 'order', Number.isFinite(wanted) ? `top ${wanted}` : undefined);
  const { calculator, clock } = scope.run;
  const step = await planStep(input, scope);
  const formulas: Formula[] = [];
  const signs: number[] = [];
  for (const key of expressions) {
    const descending = key.subType === 'operator' && key.operator === 'desc';
    const expression = descending ? key.args[0] : key;
    formulas.push(await Formula.plan(expression, scopeOfExpression(expression, input, scope), 'key'));
    signs.push(descending ? -1 : 1);
  }
  function compare(a: Sortable, b: Sortable): number {
    let order = 0;
    for (let position = 0; order === 0 && position < signs.length; position++) {
      order = signs[position] * compareKeys(a.keys[position], b.keys[position], calculator);
    }
    return order;
  }
  return function* (injected: Row): Flow<Row> {
    let items: Sortable[] = [];
    for (const row of step(injected)) {
      if (row instanceof Pause) {
        yield row;
        continue;
      }
      const keys = new Array<SortKey>(formulas.length);
      for (let position = 0; position < keys.length; position++) {
        const formula = formulas[position];
        keys[position] = sortKey(formula.isImmediate ? formula.termNow(row) : yield* formula.term(row), calculator);
      }
      if (wanted <= SHORT_LIST) {
        insertBounded(items, { row, keys }, wanted, compare);
      } else if (items.push({ row, keys }) >= 2 * wanted) {
        items = (yield* sort(items, compare, clock)).slice(0, wanted);
      }
    }
    for (const { row } of wanted <= SHORT_LIST ? items : yield* sort(items, compare, clock)) {
      yield row;
    }
  };
}

/** Hands a LIMIT down to the ORDER BY that it cuts. */
function planWanted(operation: Operation, scope: Scope, wanted: number | undefined): Promise<Step> {
  if (wanted !== undefined && operation.type === 'orderby') {
    return planOrderBy(operation, scope, wanted);
  }
  return wanted !== undefined && operation.type === 'project' && operation.input.type === 'orderby' ?
    planProject(operation, scope, wanted) :
    planStep(operation, scope);
}

class Projected extends Cursor<Row, Row> {
  public constructor(results: Flow<Row>, clock: Clock, private readonly row: Row, private readonly slots: number[]) {
    super(results, clock);
  }

  protected map(result: Row): Row | undefined {
    return merge(this.row, result, this.slots);
  }
}

/** A sub-select lets in only the variables that it projects (rule 2), and lets out only those. */
export async function planProject({ input, variables }: Project, outer: Scope, wanted?: number): Promise<Step> {
  const { slots, clock } = outer.run;
  const names = variables.map(({ value }) => value);
  const among = (set: ReadonlySet<string>): Set<string> => new Set(names.filter(name => set.has(name)));
  const scope = below({ ...outer, possible: among(outer.possible), certain: among(outer.certain) }, 'project', listVariables(names));
  const step = await planWanted(input, scope, wanted);
  const projected = slots.ofAll(names);
  const admitted = [ACTIVE_GRAPH, ...projected];
  return (row) => {
    const injected = slots.emptyRow();
    for (const slot of admitted) {
      injected[slot] = row[slot];
    }
    return new Projected(step(injected), clock, row, projected);
  };
}

export async function planSlice({ input, start, length }: Slice, outer: Scope): Promise<Step> {
  const end = start + (length ?? Number.POSITIVE_INFINITY);
  const scope = below(outer, 'slice', `offset ${start}${length === undefined ? '' : `, limit ${length}`}`);
  const step = await planWanted(input, scope, scope.run.prepared && length !== undefined ? end : undefined);
  return length === 0 ? (): Flow<Row> => NOTHING : function* (row: Row): Flow<Row> {
    let seen = 0;
    for (const result of step(row)) {
      if (result instanceof Pause || ++seen > start) {
        yield result;
      }
      if (seen === end) {
        return;
      }
    }
  };
}

export async function planDistinct({ input }: Distinct, scope: Scope): Promise<Step> {
  const step = await planStep(input, below(scope, 'distinct'));
  const slots = scope.run.slots.ofAll([...inScope(input)].filter(name => !isAnonymous(name)));
  return function* (row: Row): Flow<Row> {
    const seen = new Set<string>();
    for (const result of step(row)) {
      if (result instanceof Pause || seen.size < seen.add(rowKey(result, slots)).size) {
        yield result;
      }
    }
  };
}
