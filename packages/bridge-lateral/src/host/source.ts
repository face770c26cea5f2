// The one source that stands for all those that only Comunica can read.
import { RdfJsCopier } from '@comunica-lateral/stores-lateral/lib/rdfjs-copier';
import { KEYS } from '../context-keys';
import type { IdentifiedSource } from '../sources/identify-source';
import type { OpenedSource, SourceOptions } from '../sources/source-kind';
import { openStore } from '../sources/store/kind';
import type { HostProvider } from './host-provider';
import { estimateInHost, matchInHost } from './lookups';

interface Countable {
  countQuads?: (...terms: unknown[]) => number | Promise<number>;
}

export function openAtHost(members: IdentifiedSource[], reason: string, hosts: HostProvider, options: SourceOptions): OpenedSource {
  const host = hosts.hostFor(members);
  const mayCopy = !hosts.customPatternActor && members.every(({ matchOnly }) => matchOnly);
  return {
    access: 'host',
    reason,
    mayRepeat: true,
    match: matchInHost(host),
    estimate: estimateInHost(host),
    async count(...terms): Promise<number> {
      const counts = await Promise.all(members.map(({ rdfJs }) => (rdfJs as Countable | undefined)?.countQuads?.(...terms)));
      return counts.reduce((sum: number, each) => sum + (each ?? Number.POSITIVE_INFINITY), 0);
    },
    copier: mayCopy ?
      new RdfJsCopier(members.map(member => ({
        source: member.matchOnly!,
        unionDefaultGraph: Boolean(member.context.get(KEYS.unionDefaultGraph)),
        open: store => openStore(store, `copied, since ${member.whyHosted}`, member, options),
      })), { ...options, factory: hosts.context.getSafe(KEYS.dataFactory) }) :
      undefined,
  };
}
