import { build } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../planner/plan';
import { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import type { Flow } from '../rows/flow';
import { assign, type Row } from '../rows/row';
import { drive } from './driver';
import type { Site } from './run';

export function buildValues({ values: { variables, bindings }, drives }: PlanOf<'values'>, site: Site): Step {
  const { slots, clock } = site.run;
  const targets = slots.ofAll(variables.map(({ value }) => value));
  const table = bindings.map(entry => variables.map(variable => build.cell(entry, variable)).map(term => term && new Atom(term)));

  function* step(row: Row): Flow<Row> {
    for (const atoms of table) {
      const result = row.slice();
      if (atoms.every((atom, position) => !atom || assign(result, targets[position], atom))) {
        yield result;
      }
      if (clock.isDue()) {
        yield clock.pause();
      }
    }
  }
  return drives ? row => drive(step(row), async () => table.length, site) : step;
}
