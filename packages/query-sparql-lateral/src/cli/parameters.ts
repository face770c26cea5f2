// The flag `--bind`, which gives a variable of the query a value.
import { asOperation, build, flatten } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { parse } from '../parse';

const EXAMPLES = 'Write it as in SPARQL, such as --bind year=2005, --bind \'name="Ann"\', --bind author=ex:ann or ' +
  '--bind \'author=<http://example.org/ann>\'.';

/** One term in SPARQL's syntax. It is parsed as a query of its own, which must come out as a table of just that term. */
function parseTerm(text: string, prefixes: Record<string, string>): RDF.Term | undefined {
  try {
    const parts = flatten(asOperation(parse(`ASK { VALUES ?term { ${text}\n} }`, { prefixes: { xsd: build.XSD, ...prefixes } })));
    return parts.length === 2 && parts[1].type === 'values' && parts[1].bindings.length === 1 ? parts[1].bindings[0].term : undefined;
  } catch {
    return undefined;
  }
}

/** The `initialBindings` for the values of the flag, each `name=TERM`. */
export function readParameters(flags: string[], query: string, prefixes: Record<string, string>): Record<string, RDF.Term> {
  const variables = new Set([...query.matchAll(/[?$]([\p{L}\p{N}\p{M}_]+)/gu)].map(([, name]) => name));
  const parameters = new Map<string, RDF.Term>();
  for (const flag of flags) {
    const [, name, text] = /^[?$]?([^=]+)=(.*)$/su.exec(flag) ?? [];
    if (!name) {
      throw new Error(`--bind takes a name, = and a term, but got ${flag}. ${EXAMPLES}`);
    }
    if (!variables.has(name) || parameters.has(name)) {
      throw new Error(`--bind gives ?${name} ${parameters.has(name) ? 'two values' : 'a value, but the query has no such variable'}.`);
    }
    const term = parseTerm(text, prefixes);
    if (!term) {
      throw new Error(`The value in --bind ${flag} is not one RDF term, or has a prefix that neither the query nor a file declares. ${EXAMPLES}`);
    }
    parameters.set(name, term);
  }
  return Object.fromEntries(parameters);
}
