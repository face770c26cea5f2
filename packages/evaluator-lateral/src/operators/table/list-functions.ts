// The table functions `list:member`, `list:index` and `list:length`. With an unbound subject, each goes through all lists of the graph.
import { build, displayName } from '@comunica-lateral/algebra-lateral/internal';
import { flatMap, type PausableIterable } from '../../rows/pausable';
import type { RowTerm } from '../../rows/row-term';
import { ListReader, NIL } from '../../sources/lists';
import type { LookupTerm } from '../../sources/quad-lookup';
import { integerTerm } from '../../values/standard/numbers';
import { PARSERS } from '../../values/standard/parse';
import { Kind } from '../../values/standard/value';
import { ListCache, type WholeList } from './list-cache';
import type { TableFunctionBuilder, TableRow } from './table';

/** The value of an integer of any spelling or subtype, and -1 for any other term. */
function integerIn({ term }: RowTerm): number {
  const value = term.termType === 'Literal' ? PARSERS.get(term.datatype.value.replace(build.XSD, ''))?.(term.value, 0) : undefined;
  return value?.kind === Kind.Integer ? value.number : -1;
}

/** `list:index` if `hasIndex`, and else `list:member`. As in Jena, the former gives only the first place of a member that is bound. */
function members(hasIndex: boolean): TableFunctionBuilder {
  return ({ name }, { catalog, execution }) => {
    const reader = new ListReader(displayName(name.value), catalog.dataset, execution.timeSlice);
    const lists = new ListCache(reader, execution.signal);
    const termsOf = (head: RowTerm, index: LookupTerm, member: RowTerm): TableRow['terms'] => hasIndex ? [head, index, member] : [head, member];

    function stream(head: RowTerm, graph: RowTerm): PausableIterable<TableRow> {
      let position = 0;
      return flatMap(reader.members(head, graph), ([member, provenance]) =>
        [{ terms: termsOf(head, integerTerm(position++), member), provenance }]);
    }

    function lookUp(list: WholeList, index: LookupTerm, member: LookupTerm): TableRow[] {
      const positions = index ? [integerIn(index)] : list.positionsOf(member!).slice(0, hasIndex ? 1 : undefined);
      return positions.filter(position => position in list.members).map((position) => {
        const [found, provenance] = list.members[position];
        return { terms: termsOf(list.head, index ?? integerTerm(position), found), provenance };
      });
    }

    return function* ([head, ...object], graph): PausableIterable<TableRow> {
      const [index, member] = hasIndex ? object : [undefined, object[0]];
      yield* index ?? member ?
        flatMap(yield* lists.find(head, member, graph), list => lookUp(list, index, member)) :
        flatMap(head ? [head] : reader.heads(graph), each => stream(each, graph));
    };
  };
}

export const listMember: TableFunctionBuilder = members(false);
export const listIndex: TableFunctionBuilder = members(true);

export const listLength: TableFunctionBuilder = ({ name }, { catalog, execution }) => {
  const lists = new ListCache(new ListReader(displayName(name.value), catalog.dataset, execution.timeSlice), execution.signal);
  return function* ([head, wanted], graph): PausableIterable<TableRow> {
    for (const list of yield* lists.find(head, undefined, graph)) {
      const { length } = list.members;
      if ((length > 0 || NIL.equals(list.head.term)) && (!wanted || integerIn(wanted) === length)) {
        yield { terms: [list.head, wanted ?? integerTerm(length)], provenance: list.provenance };
      }
    }
  };
};
