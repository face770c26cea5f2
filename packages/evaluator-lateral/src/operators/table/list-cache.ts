// Keeps RDF lists that have been read whole, so that looking up a member or a place for each of many rows takes linear time in all.
import { collect, detach, type Task, wait } from '../../rows/pausable';
import { RowMap } from '../../rows/row-map';
import { Provenance, type RowTerm } from '../../rows/row-term';
import type { Found, ListReader } from '../../sources/lists';

/** A shorter list is read again each time, which saves the memory for it. */
const MIN_KEPT_LENGTH = 16;

/** The items of an array by a term that each has. */
function byTerm<Item>(pairs: [RowTerm, Item][]): (term: RowTerm) => Item[] {
  const table = new RowMap<Item[]>([0]);
  for (const [term, item] of pairs) {
    const items = table.get([term]) ?? [];
    table.set([term], items);
    items.push(item);
  }
  return term => table.get([term]) ?? [];
}

export class WholeList {
  /** The provenance of all its cells. */
  public readonly provenance: Provenance | undefined;
  private positions: ((member: RowTerm) => number[]) | undefined;

  public constructor(public readonly head: RowTerm, public readonly members: Found[]) {
    this.provenance = members.reduce<Provenance | undefined>((all, [, each]) => Provenance.join(all, each), undefined);
  }

  /** The places of a member, in ascending order. */
  public positionsOf(member: RowTerm): number[] {
    // `isSame` throws for two blank nodes that an endpoint gave in different responses, where a hash table would just miss.
    if (member.mayBeForeignBlank || this.members.length < MIN_KEPT_LENGTH) {
      return this.members.flatMap(([each], position) => each.isSame(member) ? position : []);
    }
    return (this.positions ??= byTerm(this.members.map(([each], position) => [each, position])))(member);
  }
}

/** All lists of a graph. */
interface AllLists {
  lists: WholeList[];
  withMember: (member: RowTerm) => WholeList[];
}

/** The lists that one call has read. Rows that wait for the same list share one reading of it. */
export class ListCache {
  private readonly byHead = new RowMap<WholeList | Promise<WholeList> | undefined>([0, 1]);
  private readonly byGraph = new RowMap<AllLists | Promise<AllLists>>([0]);

  public constructor(private readonly reader: ListReader, private readonly signal: AbortSignal) {}

  /** The list at `head`, or without a head all lists that may have `member`. */
  public* find(head: RowTerm | undefined, member: RowTerm | undefined, graph: RowTerm): Task<WholeList[]> {
    if (head) {
      const reading = this.byHead.get([graph, head]) ?? detach(this.read(head, graph), this.signal);
      if (reading instanceof Promise || reading.members.length >= MIN_KEPT_LENGTH) {
        this.byHead.set([graph, head], reading);
      }
      return [yield* wait(reading)];
    }
    const reading = this.byGraph.get([graph]) ?? detach(this.readAll(graph), this.signal);
    this.byGraph.set([graph], reading);
    const { lists, withMember } = yield* wait(reading);
    return member && !member.mayBeForeignBlank ? [...new Set(withMember(member))] : lists;
  }

  private* read(head: RowTerm, graph: RowTerm): Task<WholeList> {
    return new WholeList(head, yield* collect(this.reader.members(head, graph)));
  }

  private* readAll(graph: RowTerm): Task<AllLists> {
    const lists: WholeList[] = [];
    for (const head of yield* collect(this.reader.heads(graph))) {
      lists.push(yield* this.read(head, graph));
    }
    return { lists, withMember: byTerm(lists.flatMap(list => list.members.map(([member]): [RowTerm, WholeList] => [member, list]))) };
  }
}
