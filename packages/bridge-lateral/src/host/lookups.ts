// Quad lookups on the sources that only Comunica can read, for property paths, graph names and source selection.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import { BoundedCache } from '@comunica-lateral/evaluator-lateral/lib/rows/bounded-cache';
import { rowKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { flatMap } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { QUAD_VARIABLES, type QuadMatch } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { Host } from './host';
import { HostLeaf } from './leaf';
import { discard, sizeOf } from './solutions';

/** What one leaf counts for in the cache of leaves, in rows. */
const LEAF_WEIGHT = 1_000;

/** Looks up single quads through the host, with a leaf for each predicate and graph. */
export function matchInHost(host: Host): Source['match'] {
  const leaves = new BoundedCache<HostLeaf>(() => LEAF_WEIGHT);
  return (subject, predicate, object, graph, limit) => {
    const [s, p, o, g] = QUAD_VARIABLES;
    const name = rowKey([predicate, graph], [0, 1]);
    let leaf = leaves.get(name);
    if (!leaf) {
      const pattern = build.pattern(s, predicate?.term ?? p, o, graph?.term ?? g);
      leaves.set(name, leaf = new HostLeaf(host, { type: 'bgp', patterns: [pattern] }, { shared: true, isInternalLookup: true }));
    }
    const keys = leaf.variables.map(variable => variable === s.value ? subject : variable === o.value ? object : undefined);
    const solutions = limit && !subject && !object ? leaf.stream(keys) : leaf.lookup(keys);
    // A solution has a term for each variable of the leaf: ?s, ?p unless it is given, ?o, and ?g unless it is given.
    return flatMap(solutions, ({ rowTerms, provenance }): QuadMatch[] => [{
      subject: subject ?? rowTerms[0]!,
      predicate: predicate ?? rowTerms[1]!,
      object: object ?? rowTerms[predicate ? 1 : 2]!,
      graph: graph ?? rowTerms.at(-1)!,
      provenance,
    }]);
  };
}

/** Tests for a match by the host's cardinality, as Comunica's own source selection does. Reading a first match could take long. */
export function estimateInHost(host: Host): Source['estimate'] {
  return async (keys) => {
    const [s, p, o, g] = keys.map((key, position) => key?.term ?? QUAD_VARIABLES[position]);
    const result = await (await host.optimize({ type: 'bgp', patterns: [build.pattern(s, p, o, g)] }, true)).open(new Map());
    return (await sizeOf(result, 0).finally(() => discard(result))).rows > 0 ? undefined : 0;
  };
}
