// Opens the sources of a query, and the targets of its SERVICE clauses: each by its kind, or else through Comunica.
import type { From } from '@comunica-lateral/algebra-lateral/internal';
import { isBuiltIn, looksBuiltIn } from '@comunica-lateral/endpoints-lateral/lib/source/built-in-services';
import { endpointOf } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint-source';
import { Catalog, type ServiceCall } from '@comunica-lateral/evaluator-lateral/lib/sources/catalog';
import { Dataset, fromForCopies } from '@comunica-lateral/evaluator-lateral/lib/sources/dataset';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { IActionContext, IQuerySourceWrapper } from '@comunica/types';
import { isAllowed, KEYS } from '../context-keys';
import type { HostProvider } from '../host/host-provider';
import { openAtHost } from '../host/source';
import { findLoginProvider, mayGetLogin, withoutLogin } from './endpoint/http';
import { openRelayed } from './endpoint/kind';
import { type IdentifiedSource, identifySource } from './identify-source';
import { SOURCE_KINDS } from './kinds';
import type { OpenedSource, SourceOptions } from './source-kind';

/** The sources of Comunica's that one of ours stands for, and the provider of the hosts that can read them. */
interface Origin {
  members: IdentifiedSource[];
  hosts: HostProvider;
}

/** Opens the sources of one attempt at a query. Each SERVICE target is opened once. */
export class SourceOpener {
  private readonly context: IActionContext;
  private readonly services = new Map<string, Promise<Catalog>>();
  private readonly restrictedOpeners = new Map<string, SourceOpener>();

  public constructor(
    private readonly hosts: HostProvider,
    private readonly options: SourceOptions,
    private readonly origins: Map<Source, Origin> = new Map(),
  ) {
    this.context = hosts.context;
  }

  /** Opens the sources in the query's context. */
  public openAll(from: From | undefined): Promise<Catalog> {
    return this.open(this.context.get(KEYS.querySources) ?? [], this.options.subgraphs.size > 0 ? fromForCopies(from) : from);
  }

  /** Where some sources of one dataset are from. */
  public originOf(sources: Source[]): Origin {
    const origins = sources.flatMap(source => this.origins.get(source) ?? []);
    return { members: origins.flatMap(({ members }) => members), hosts: origins[0]?.hosts ?? this.hosts };
  }

  /** Each source of a known kind becomes a `Source` of its own. All others together become one, which Comunica reads. */
  private async open(wrappers: IQuerySourceWrapper[], from?: From): Promise<Catalog> {
    const { hosts, options } = this;
    const members = await Promise.all(wrappers.map(wrapper => identifySource(wrapper, this.context)));
    const isGeneral = options.settings.lateralPath === 'general';
    const whyForced = ({ rdfJs, document }: IdentifiedSource): string | undefined =>
      hosts.customPatternActor ?? (isGeneral && (rdfJs ?? document) ? 'lateralPath is general' : undefined);
    const opened = await Promise.all(members.map(member => whyForced(member) ? undefined : this.openByKind(member)));
    const sources = members.flatMap((member, position) => opened[position] ? this.note(opened[position], [member]) : []);
    const hosted = members.filter((_, position) => !opened[position]);
    if (hosted.length > 0 || hosts.customPatternActor) {
      const reason = hosts.customPatternActor ?? [...new Set(hosted.map(member => whyForced(member) ?? member.whyHosted))].join(', ');
      sources.push(this.note(openAtHost(hosted, reason, hosts, options), hosted));
    }
    return this.catalogOf(sources, members, from);
  }

  private openByKind(member: IdentifiedSource): OpenedSource | Promise<OpenedSource> | undefined {
    return SOURCE_KINDS.reduce<ReturnType<SourceOpener['openByKind']>>((opened, kind) => opened ?? kind.open(member, this.options), undefined);
  }

  private note(source: OpenedSource, members: IdentifiedSource[]): OpenedSource {
    this.origins.set(source, { members, hosts: this.hosts });
    return source;
  }

  private catalogOf(sources: OpenedSource[], members: IdentifiedSource[], from?: From): Catalog {
    const { signal } = this.options;
    const isSoleEndpoint = members.length === 1 && members[0].endpoint !== undefined;
    const openService = (call: ServiceCall): Promise<Catalog> =>
      isSoleEndpoint ? this.openServiceVia(members[0], sources[0], call) : this.openService(call.name.value);
    return new Catalog(new Dataset(sources, signal, from), openService, signal, sources.map(({ copier }) => copier));
  }

  private openService(target: string): Promise<Catalog> {
    const { engine, loginOrigins } = this.options;
    if (loginOrigins?.length && !mayGetLogin(target, loginOrigins)) {
      if (this.context.get(KEYS.auth) && /^https?:/iu.test(target) && !this.restrictedTo([]).services.has(target)) {
        engine.warn(`The endpoint did not call SERVICE <${target}>, so that address is asked directly, without your login.`);
      }
      return this.restrictedTo([]).openService(target);
    }
    return this.services.get(target) ?? this.services.set(target, this.identifyAndOpen(target)).get(target)!;
  }

  /** An opener that gives a login only to the origins of these addresses. */
  private restrictedTo(origins: string[]): SourceOpener {
    const key = origins.join(' ');
    if (!this.restrictedOpeners.has(key)) {
      const hosts = origins.length > 0 ? this.hosts : this.hosts.withContext(withoutLogin(this.context));
      this.restrictedOpeners.set(key, new SourceOpener(hosts, { ...this.options, loginOrigins: origins }, this.origins));
    }
    return this.restrictedOpeners.get(key)!;
  }

  /**
   * Opens a SERVICE in a pattern whose only source is an endpoint. Comunica would leave the call to that endpoint, so our requests are
   * relayed through it. The target is contacted directly only if the endpoint refuses to call it, and then without a login.
   */
  private async openServiceVia(member: IdentifiedSource, source: Source, call: ServiceCall): Promise<Catalog> {
    const [target, server] = [call.name.value, endpointOf(source)];
    const own = [member.endpoint!.url, member.endpoint!.fallbackUrl];
    const direct = (): Promise<Catalog> => (this.options.loginOrigins ? this : this.restrictedTo(own)).openService(target);
    if (own.includes(target)) {
      return this.openService(target);
    }
    if (!/^https?:\/\//iu.test(target)) {
      return direct();
    }
    if (looksBuiltIn(call)) {
      throw new Error(`SERVICE <${target}> is built into a server, and must be sent to it whole. That is not possible if it has ` +
        'LATERAL or a function of yours inside, or if a left row gives it a blank node or a term that cannot stand in its place.');
    }
    // A leaf that a custom actor takes is read by Comunica, which cannot relay requests.
    if (server && !this.hosts.hasCustomActors && !await server.serviceRefusals.testForRefusal(target)) {
      return this.catalogOf([this.note(openRelayed(target, server, member, this.options), [member])], [member]);
    }
    return direct();
  }

  /** Has Comunica identify the source at a SERVICE target, and opens it. Throws if the target must not be contacted. */
  private async identifyAndOpen(target: string): Promise<Catalog> {
    if (isBuiltIn(target) && /^https?:/u.test(target)) {
      throw new Error(`SERVICE <${target}> is built into a server. Make that server a source, or put this inside a SERVICE for it.`);
    }
    if (!isAllowed(this.context, 'serviceAllowFileTargets') && !/^https?:\/\//iu.test(target)) {
      throw new Error(`SERVICE <${target}> is not an HTTP address. Set serviceAllowFileTargets to let SERVICE read local files.`);
    }
    const { engine, loginOrigins } = this.options;
    const provider = !mayGetLogin(target, loginOrigins) && /^https?:/iu.test(target) &&
      await findLoginProvider(engine, this.context, target);
    if (provider) {
      throw new Error(`The endpoint did not call SERVICE <${target}>, and that address is not asked directly, since ${provider} ` +
        'could give it a login that was meant for the endpoint. Put the login in the context of that one source, or add a second ' +
        'source, so that Comunica calls each SERVICE itself.');
    }
    const optimize = this.hosts.pipeline.identifySources.bind(this.hosts.pipeline);
    return this.open([await engine.identifyService(target, this.context, async action => (await optimize(action)).context)]);
  }
}
