import {
  build, childrenOf, constantsOf, existsPatternsOf, type Expression, expressionsOf, isUnknown, isWritable, matchesZeroLength,
  type Operation, type PathSymbol, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Facts } from './planning';
import { anywhere, hasLateral } from './traits';

const hasOwnScope = anywhere(({ type }) => ['project', 'minus', 'values', 'extend', 'lateral'].includes(type));

/** What servers disagree on, or what writing a row into the query would change. It is evaluated here. */
const isDisputed = anywhere(operation =>
  existsPatternsOf(operation).some(hasOwnScope) ||
  (operation.type === 'graph' && (operation.input.type !== 'bgp' || operation.input.patterns.length === 0)) ||
  expressionsOf(operation).some(part => (part.subType === 'operator' && part.operator.toLowerCase() === 'bnode') ||
    (part.subType === 'aggregate' && part.distinct && part.expression.subType === 'wildcard')));

/** A server need not keep the order of a sub-select's rows, so a sort that no LIMIT cuts is done here. */
function endsInOrder(operation: Operation): boolean {
  return operation.type === 'orderby' ||
    ((operation.type === 'project' || operation.type === 'distinct' || operation.type === 'reduced') && endsInOrder(operation.input));
}

function isExtreme(part: Expression): boolean {
  return part.subType === 'aggregate' && (part.aggregator === 'min' || part.aggregator === 'max');
}

function predicatesOf(path: PathSymbol): (RDF.Term | undefined)[] {
  if (path.type === 'nps' || matchesZeroLength(path)) {
    return [undefined];
  }
  return path.type === 'link' ? [path.iri] : 'input' in path ? path.input.flatMap(predicatesOf) : predicatesOf(path.path);
}

/** The patterns that tell where this one operation can match. */
function probesOf(operation: Operation): Pattern[] {
  const any = build.DF.variable('any');
  switch (operation.type) {
    case 'bgp':
      return operation.patterns;
    case 'path':
      return predicatesOf(operation.predicate).map(iri => build.pattern(any, iri ?? any, any, operation.graph));
    default:
      return operation.type === 'graph' ? [build.pattern(any, any, any, any)] : [];
  }
}

/** Finds the sources, and the actors of the user's, that have anything to do with an operation. */
export class Selection {
  private readonly isLocal: (operation: Operation) => boolean;
  private readonly known = [false, true].map(() => new WeakMap<Operation, Promise<number[]>>());
  private readonly claims = new WeakMap<Operation, Promise<string | undefined>>();

  public constructor(private readonly facts: Facts) {
    this.isLocal = anywhere(operation => operation.type === 'service' || isUnknown(operation) || 'loop' in operation || 'let' in operation ||
      (facts.hasUsersOrder && (operation.type === 'orderby' || expressionsOf(operation).some(isExtreme))) ||
      !constantsOf(operation).every(isWritable) || expressionsOf(operation).some(facts.isLocalCall));
  }

  public sourcesOf(operation: Operation, inGraph: boolean): Promise<number[]> {
    const known = this.known[Number(inGraph)];
    return known.get(operation) ?? known.set(operation, this.find(operation, inGraph)).get(operation)!;
  }

  /** Which actor of the user's would handle a leaf, or one of the leaves below an operation. */
  public claimOn(operation: Operation): Promise<string | undefined> | undefined {
    const { claimOf } = this.facts.catalog.hosting;
    if (claimOf && !this.claims.has(operation)) {
      const isLeaf = (operation.type === 'filter' && operation.input.type === 'bgp' && existsPatternsOf(operation).length === 0) ||
        operation.type === 'path' || (operation.type === 'bgp' && operation.patterns.length > 0);
      this.claims.set(operation,
        Promise.all([isLeaf ? claimOf(operation) : undefined, ...childrenOf(operation).map(each => this.claimOn(each))])
          .then(claims => claims.find(Boolean)));
    }
    return this.claims.get(operation);
  }

  /** The position of the endpoint that can evaluate all of an operation, if there is one. `isWhole` is for a whole WHERE clause. */
  public async endpointFor(operation: Operation, inGraph: boolean, isWhole: boolean): Promise<number | undefined> {
    if (this.isLocal(operation) || (!isWhole && (isDisputed(operation) || endsInOrder(operation))) || await this.claimOn(operation)) {
      return undefined;
    }
    const [position, ...others] = await this.sourcesOf(operation, inGraph);
    const endpoint = others.length === 0 ? this.facts.catalog.dataset.sources[position]?.endpoint : undefined;
    return endpoint && (!hasLateral(operation) || await endpoint.hasLateral()) ? position : undefined;
  }

  private async find(operation: Operation, inGraph: boolean): Promise<number[]> {
    const { catalog } = this.facts;
    const found = await Promise.all([
      ...childrenOf(operation).map(child => this.sourcesOf(child, inGraph || operation.type === 'graph')),
      ...probesOf(operation).map(pattern => catalog.sourcesOf(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')),
    ]);
    return catalog.all.filter(position => found.some(each => each.includes(position)));
  }
}
