// Lets a scalar function in the ready engine's `extensionFunctions` be written as in a module for `--functions`.
import { build, kindOfFunction } from '@comunica-lateral/algebra-lateral/internal';
import { KeysInitQuery } from '@comunica/context-entries';
import { ActionContextKey } from '@comunica/core';
import type { IActionContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

/** Until Comunica has preprocessed a context, the entry may be under its short name. */
const KEYS = ['extensionFunctions', KeysInitQuery.extensionFunctions.name].map(name => new ActionContextKey<Record<string, unknown>>(name));

/** Comunica gives a function no data factory, and wants a promise from it. */
function adapted(entry: unknown): unknown {
  return kindOfFunction(entry) === 'scalar' ? async (args: RDF.Term[]) => (entry as (...all: unknown[]) => unknown)(args, build.DF) : entry;
}

export function withAdaptedFunctions(context: IActionContext): IActionContext {
  return KEYS.filter(key => context.get(key)).reduce((all, key) =>
    all.set(key, Object.fromEntries(Object.entries(all.getSafe(key)).map(([iri, entry]) => [iri, adapted(entry)]))), context);
}
