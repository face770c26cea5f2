// The form that `liftLabelService` gives to a call of Wikibase's label service.
import { build, inScope, type Operation, type Service } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

/**
 * A call of the label service that names the texts it wants for one variable or constant, the `item`: `?item rdfs:label ?text`.
 * It is marked SILENT because it keeps each row and may bind nothing, as a silent SERVICE does.
 */
export type LabelLookup = Service & { item: RDF.Term };

export function isLabelLookup(operation: Operation): operation is LabelLookup {
  return operation.type === 'service' && 'item' in operation;
}

/** The variables that a lookup binds to texts. */
export function labelVariablesOf({ input, item }: LabelLookup): string[] {
  return [...inScope(input)].filter(name => !item.equals(build.DF.variable(name)));
}
