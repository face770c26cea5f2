// Finds the updates in standard syntax that an endpoint must not be sent whole, because it would silently compute nothing for them.
import {
  DURATION_HINT, flatten, hasLateral, MOMENT_HINT, type Operation, predicateIrisOf, predicatesAmong, sampleOf, scalingOriginsIn,
  typeHintOf, unseal, userFunctionsOf, withQuadPatterns,
} from '@comunica-lateral/algebra-lateral/internal';
import type { IActionOptimizeQueryOperation, MediatorOptimizeQueryOperation } from '@comunica/bus-optimize-query-operation';
import { KeysInitQuery, KeysQueryOperation } from '@comunica/context-entries';

type Context = IActionOptimizeQueryOperation['context'];
type Bus = MediatorOptimizeQueryOperation['bus'];

/** Comunica only sends an update whole to a source on the web that is the only one. */
function hasOneRemoteSource(context: Context): boolean {
  const [source, ...others] = context.get(KeysInitQuery.querySourcesUnidentified) ?? [];
  const address: unknown = typeof source === 'object' && 'value' in source ? source.value : source;
  return others.length === 0 && typeof address === 'string' && /^https?:/iu.test(address);
}

/** The datatypes of one object of each predicate at the only source. Comunica has not identified that yet, so its optimizer is asked to. */
async function sampleDatatypes(predicates: string[], given: Context, bus: Bus): Promise<string[]> {
  const samples: Operation = { type: 'union', input: predicates.map(sampleOf) };
  const action = { operation: withQuadPatterns(samples), context: given.delete(KeysInitQuery.queryString) };
  const { actor, reply } = bus.publish(action).find(each => each.actor.name.endsWith('#query-source-identify'))!;
  const { context } = await actor.runObservable(action, (await reply).getSideData());
  const [{ source, context: own }] = context.getSafe(KeysQueryOperation.querySources);
  const rows = await source.queryBindings(action.operation, own ? context.merge(own) : context).toArray();
  return rows.map(row => row.get('o')).map(term => term?.termType === 'Literal' ? term.datatype.value : '');
}

/** Whether a request is an update that calls a table function of the user's, or that may multiply, divide or sum durations. */
export async function mustStayHere(request: Operation, context: Context, bus: Bus): Promise<boolean> {
  // One with LATERAL is never sent, and needs no look at the data.
  if ((request.type !== 'deleteinsert' && request.type !== 'compositeupdate') || hasLateral(unseal(request))) {
    return false;
  }
  const [operations, { tables }] = [flatten(unseal(request)), userFunctionsOf(context)];
  const origins = scalingOriginsIn(operations);
  const isTemporal = (hint: string): boolean => DURATION_HINT.test(hint) || MOMENT_HINT.test(hint);
  if (operations.flatMap(predicateIrisOf).some(iri => tables.has(iri)) ||
    origins.flat().some(origin => typeof origin !== 'string' && isTemporal(typeHintOf(origin)))) {
    return true;
  }
  const predicates = predicatesAmong(origins);
  // If the source does not tell, the update is evaluated here, which loses no data.
  return predicates.length > 0 && hasOneRemoteSource(context) &&
    sampleDatatypes(predicates, context, bus).then(datatypes => datatypes.some(isTemporal), () => true);
}
