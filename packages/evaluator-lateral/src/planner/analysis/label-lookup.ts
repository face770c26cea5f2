import { build, inScope, type Operation, type Service } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/** The service in its explicit form, for one variable or constant. It is silent since it keeps each row, and may bind nothing. */
export type LabelLookup = Service & { item: RDF.Term };

export function isLabelLookup(operation: Operation): operation is LabelLookup {
  return operation.type === 'service' && 'item' in operation;
}

/** The variables that a labelling binds. */
export function labelVariablesOf({ input, item }: LabelLookup): string[] {
  return [...inScope(input)].filter(name => !item.equals(build.DF.variable(name)));
}
