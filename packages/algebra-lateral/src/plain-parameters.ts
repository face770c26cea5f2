// Lets a context give `initialBindings` as a plain object, such as `{ author: term }`.
import type * as RDF from '@rdfjs/types';
import type { ContextKey, ReadableContext } from './actor-support';
import { DF } from './build';
import { isTerm } from './user-functions';

/** The entry's two names. Comunica only replaces the short one when it preprocesses the context. */
const KEYS: ContextKey[] =
  ['initialBindings', '@comunica/actor-init-query:initialBindings'].map(name => ({ name, dummy: undefined }));

/** Whether a value is a plain object or a Map. Comunica's bindings are iterable, and no Map. */
function isPlain(given: unknown): given is object {
  return typeof given === 'object' && given !== null && (!(Symbol.iterator in given) || given instanceof Map);
}

export function hasPlainParameters(context: ReadableContext): boolean {
  return KEYS.some(key => isPlain(context.get(key)));
}

function entriesOf(parameters: object): [RDF.Variable, RDF.Term][] {
  const entries = (parameters instanceof Map ? [...parameters] : Object.entries(parameters)) as [string | RDF.Variable, unknown][];
  return entries.filter(([, value]) => value !== undefined).map(([key, value]) => {
    const name = typeof key === 'string' ? key : key.value;
    if (!isTerm(value) || value.termType === 'Variable' || value.termType === 'DefaultGraph') {
      throw new TypeError(`The value of "${name}" in initialBindings must be an RDF/JS term, such as factory.literal('text').`);
    }
    return [DF.variable(name.replace(/^[?$]/u, '')), value];
  });
}

/** The context with bindings in place of the plain object, made by the `BindingsFactory` of the user's Comunica. */
export function withParametersAsBindings<Context extends ReadableContext & { set: (key: ContextKey, value: unknown) => Context }>(
  context: Context,
  Factory: new (dataFactory: Required<RDF.DataFactory>) => RDF.BindingsFactory,
): Context {
  const factory = new Factory(DF as Required<RDF.DataFactory>);
  return KEYS.filter(key => isPlain(context.get(key)))
    .reduce((all, key) => all.set(key, factory.bindings(entriesOf(all.get(key) as object))), context);
}
