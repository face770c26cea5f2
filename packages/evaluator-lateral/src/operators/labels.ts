import { build, inScope, isWritable } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../planner/plan';
import { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import { collect, type Flow } from '../rows/flow';
import type { Row } from '../rows/row';
import type { Site } from './run';

/** Adds the texts that the server's label service has for one variable. A batch of terms is one call of that service. */
export function buildLabels({ labelling: { name, input, item }, route }: PlanOf<'labels'>, { run: { slots }, catalog }: Site): Step {
  const server = catalog.dataset.sources[route.sources[0]].server!;
  const kind = { tail: { type: 'service', name, input, silent: false } as const };
  const texts = [...inScope(input)].filter(text => text !== item.value);
  return function* (row: Row): Flow<Row> {
    const atom = row[slots.of(item.value)];
    const [found] = atom && isWritable(atom.term) ?
      yield* collect(server.ask(kind, atom.key, build.bind(build.UNIT, item, atom.term))) :
      [];
    const result = row.slice();
    for (const text of texts) {
      const term = found?.[`?${text}`];
      result[slots.of(text)] ??= term && new Atom(term);
    }
    yield result;
  };
}
