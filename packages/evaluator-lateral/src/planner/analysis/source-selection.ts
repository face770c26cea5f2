// Finds out which sources can match an operation, and whether one endpoint or a custom actor can answer all of it.
import {
  build, childrenOf, constantsOf, existsPatternsOf, type Expression, expressionsOf, isUnknown, isWritable, matchesZeroLength,
  type Operation, type Pattern, type Service,
} from '@comunica-lateral/algebra-lateral/internal';
import { isBuiltIn, looksBuiltIn } from '../../sources/endpoint/built-in-services';
import type { PlanningContext } from '../context';
import { verdictOf } from '../plan/placement';
import { isLabelLookup } from './label-lookup';
import { anywhereIn, hasLateral, predicatesOf } from './operations';
import { isChangedByOurRequest, isNonPortable, isSentAsWritten } from './portability';

function isMinOrMax(part: Expression): boolean {
  return part.subType === 'aggregate' && (part.aggregator === 'min' || part.aggregator === 'max');
}

/** The patterns whose matches tell in which sources an operation can match, its children aside. */
function probesOf(operation: Operation): Pattern[] {
  const any = build.DF.variable('any');
  switch (operation.type) {
    case 'bgp':
      return operation.patterns;
    case 'path':
      return (matchesZeroLength(operation.predicate) ? [undefined] : predicatesOf(operation.predicate))
        .map(iri => build.pattern(any, iri ?? any, any, operation.graph));
    default:
      return operation.type === 'graph' ? [build.pattern(any, any, any, any)] : [];
  }
}

/** Answers the questions of `assignSources` about an operation, and remembers the answers. */
export class SourceSelection {
  /** Whether an operation has a part that no endpoint can be sent. */
  private readonly isLocal: (operation: Operation) => boolean;
  /** The results of `sourcesOf`: one map for operations outside a GRAPH clause, and one for those inside. */
  private readonly sourceCaches = [false, true].map(() => new WeakMap<Operation, Promise<number[]>>());
  private readonly customActors = new WeakMap<Operation, Promise<string | undefined>>();

  public constructor(private readonly context: PlanningContext) {
    this.isLocal = anywhereIn(operation =>
      // An endpoint that supports LATERAL may still relay a SERVICE to a target that does not.
      (operation.type === 'service' && (!this.isRelayed(operation) || hasLateral(operation))) ||
      // Another plugin's operation, or Jena's `SERVICE <loop:>` or LET.
      isUnknown(operation) || 'loop' in operation || 'let' in operation || Boolean(verdictOf(operation)?.isSplit) ||
      (context.hasCustomOrder && (operation.type === 'orderby' || expressionsOf(operation).some(isMinOrMax))) ||
      !constantsOf(operation).every(isWritable) || expressionsOf(operation).some(context.isLocalCall));
  }

  /** The positions of the sources in which any pattern of an operation can match. */
  public sourcesOf(operation: Operation, inGraph: boolean): Promise<number[]> {
    const cache = this.sourceCaches[Number(inGraph)];
    return cache.get(operation) ?? cache.set(operation, this.findSources(operation, inGraph)).get(operation)!;
  }

  /** Says which custom actor would handle a leaf, or one of the leaves below an operation. It gives `undefined` if none would. */
  public customActorOf(operation: Operation): Promise<string | undefined> | undefined {
    const { findCustomActor } = this.context.catalog.hosts;
    if (findCustomActor && !this.customActors.has(operation)) {
      const isLeaf = (operation.type === 'filter' && operation.input.type === 'bgp' && existsPatternsOf(operation).length === 0) ||
        operation.type === 'path' || (operation.type === 'bgp' && operation.patterns.length > 0);
      this.customActors.set(operation,
        Promise.all([isLeaf ? findCustomActor(operation) : undefined, ...childrenOf(operation).map(each => this.customActorOf(each))])
          .then(actors => actors.find(Boolean)));
    }
    return this.customActors.get(operation);
  }

  /**
   * Whether a SERVICE on its own is sent to the only endpoint among the sources, rather than called from here.
   * A service that is built into that server can be reached in no other way. Any other service may be built in without our knowing,
   * so it is sent whole even if it has a form on which servers disagree.
   */
  public async isSentToSoleEndpoint(service: Service): Promise<boolean> {
    if (this.context.catalog.soleEndpoint === undefined) {
      return false;
    }
    return isLabelLookup(service) || (!service.silent && isBuiltIn(service.name.value)) ||
      (!this.isLocal(service) && (looksBuiltIn(service) || !await this.customActorOf(service)));
  }

  /** The position of the endpoint that can evaluate all of an operation, if there is one. */
  public async endpointFor(operation: Operation, inGraph: boolean): Promise<number | undefined> {
    if (!await this.canSend(operation)) {
      return undefined;
    }
    const [position, ...others] = await this.sourcesOf(operation, inGraph);
    const endpoint = others.length === 0 ? this.context.catalog.dataset.sources[position]?.endpoint : undefined;
    return endpoint && (!hasLateral(operation) || await endpoint.hasLateral()) ? position : undefined;
  }

  private async canSend(operation: Operation): Promise<boolean> {
    const isRisky = isSentAsWritten(this.context) ? isChangedByOurRequest : isNonPortable;
    return !this.isLocal(operation) && !isRisky(operation) && !await this.customActorOf(operation);
  }

  /**
   * Whether the endpoint is left to call a SERVICE. As in Comunica, it is if it is the query's only source.
   * A SERVICE SILENT is never relayed: it would hide that the endpoint refuses to call the target.
   */
  private isRelayed({ name, silent }: Service): boolean {
    const { sources } = this.context.catalog.dataset;
    const endpoint = sources.length === 1 ? sources[0].owningEndpoint : undefined;
    return endpoint !== undefined && !silent && name.termType === 'NamedNode' &&
      (isBuiltIn(name.value) || /^https?:/iu.test(name.value)) &&
      name.value !== endpoint.name && name.value !== endpoint.url && !endpoint.serviceRefusals.refused.has(name.value);
  }

  private async findSources(operation: Operation, inGraph: boolean): Promise<number[]> {
    const { catalog } = this.context;
    const found = await Promise.all([
      ...childrenOf(operation).map(child => this.sourcesOf(child, inGraph || operation.type === 'graph')),
      ...probesOf(operation).map(async pattern =>
        (await catalog.findSources(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')).sources),
    ]);
    return catalog.sourceIndexes.filter(position => found.some(each => each.includes(position)));
  }
}
