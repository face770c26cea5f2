// Brings algebra into one normal form, so that the later passes have fewer cases to handle.
import { build, type Graph, isUnknown, mapChildren, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/**
 * Turns a GRAPH around nothing but triple patterns, or a UNION of those, into quad patterns. They find their graph themselves, so no graph
 * is tried in vain.
 */
function asQuads(graph: Graph): Operation {
  const { name, input } = graph;
  if (input.type === 'union') {
    const branches = input.input.map(branch => asQuads({ ...graph, input: branch }));
    return branches.some(({ type }) => type === 'graph') ? graph : { type: 'union', input: branches };
  }
  return input.type === 'bgp' && input.patterns.length > 0 && input.patterns.every(each => each.graph.termType === 'DefaultGraph') ?
    { type: 'bgp', patterns: input.patterns.map(pattern => ({ ...pattern, graph: name })) } :
    graph;
}

/** Merges nested joins into one, and all their BGPs into one, which takes the place of the first. */
function flattenJoin(input: Operation[]): Operation {
  const operands = input.flatMap(operand => operand.type === 'join' ? operand.input : [operand]);
  const firstBgp = operands.findIndex(({ type }) => type === 'bgp');
  const patterns = operands.flatMap(operand => operand.type === 'bgp' ? operand.patterns : []);
  return build.join(...operands.flatMap((operand, position): Operation[] => {
    if (operand.type !== 'bgp') {
      return [operand];
    }
    return position === firstBgp ? [{ type: 'bgp', patterns }] : [];
  }));
}

/**
 * Normalizes an operation. Afterwards each triple pattern is in a BGP, each join is flat and has at most one BGP,
 * no LATERAL has an empty right side, and a path gets a variable graph only from a `graph` operation around it.
 *
 *     ?s :p ?o GRAPH ?g { ?o :q ?x }
 *
 *     before: (join (bgp (triple ?s :p ?o)) (graph ?g (bgp (triple ?o :q ?x))))
 *     after:  (quadpattern (triple ?s :p ?o) (quad ?g ?o :q ?x))
 */
export function normalize(operation: Operation): Operation {
  const node = isUnknown(operation) ? operation : mapChildren(operation, normalize);
  switch (node.type) {
    case 'pattern':
      return { type: 'bgp', patterns: [node] };
    case 'nop':
      return build.UNIT;
    case 'lateral':
      return build.isUnit(node.input[1]) ? node.input[0] : node;
    case 'join':
      return flattenJoin(node.input);
    case 'graph':
      return asQuads(node);
    case 'path':
      return node.graph.termType === 'Variable' ?
        { type: 'graph', name: node.graph, input: { ...node, graph: build.DF.defaultGraph() } } :
        node;
    default:
      return node;
  }
}
