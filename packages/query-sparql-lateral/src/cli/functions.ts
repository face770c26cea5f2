// The flag `--functions`, which loads modules of extension functions.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isTerm, kindOfFunction } from '@comunica-lateral/algebra-lateral/internal';
import { KeysInitQuery } from '@comunica/context-entries';
import type { ICliArgsHandler } from '@comunica/types';
import type * as RDF from '@rdfjs/types';

type ScalarFunction = (args: RDF.Term[], factory: RDF.DataFactory) => RDF.Term | Promise<RDF.Term>;

const EXAMPLE = 'export default { \'http://example.org/upper\': ([text], factory) => factory.literal(text.value.toUpperCase()) }';

function withCheckedResult(call: ScalarFunction): ScalarFunction {
  return async (args, factory) => {
    const result = await call(args, factory);
    if (!isTerm(result)) {
      throw new TypeError('It must return an RDF/JS term, such as factory.literal(\'text\').');
    }
    return result;
  };
}

/** The functions of a module by their IRIs. They are its default export, or its only export that is an object. */
async function load(file: string): Promise<[string, unknown][]> {
  if (!existsSync(file)) {
    throw new Error(`The file ${file} does not exist.`);
  }
  const module = await import(pathToFileURL(file).href).catch((error: Error) => {
    throw new Error(`The functions in ${file} cannot be loaded. ${error.message}`, { cause: error });
  }) as Record<string, unknown>;
  const exported = Object(module.default ?? module) as Record<string, unknown>;
  const values = Object.values(exported);
  const entries = Object.entries(values.length === 1 && typeof values[0] === 'object' && !kindOfFunction(values[0]) ? values[0] ?? {} : exported);
  const wrong = entries.find(([iri, call]) => !/^[a-z][a-z\d+.-]*:/iu.test(iri) || !kindOfFunction(call));
  if (wrong || entries.length === 0) {
    throw new Error(`${file} must export an object that maps IRIs to functions, but it has ${wrong ? `"${wrong[0]}"` : 'none'}. ` +
      `An aggregate is written { aggregate: function }. For example:\n  ${EXAMPLE}`);
  }
  return entries;
}

export const FUNCTIONS_FLAG: ICliArgsHandler = {
  populateYargs: yargs => yargs.option('functions', {
    type: 'string',
    requiresArg: true,
    describe: 'A JavaScript module that maps IRIs to functions, aggregates and table functions (may be repeated)',
  }),
  async handleArgs(args: Record<string, unknown>, context: Record<string, unknown>): Promise<void> {
    const entries = (await Promise.all([args.functions ?? []].flat().map(file => load(String(file))))).flat();
    if (entries.length > 0) {
      context[KeysInitQuery.extensionFunctions.name] = Object.fromEntries(entries.map(([iri, entry]) =>
        [iri, kindOfFunction(entry) === 'scalar' ? withCheckedResult(entry as ScalarFunction) : entry]));
    }
  },
};
