// Notices a web page, such as a login page, that a server has sent in place of data. Its parser would find no fault in it.
import { type Operation, targetsOf } from '@comunica-lateral/algebra-lateral/internal';
import type { Context } from '../access';
import { afterProlog } from '../foreign-formats';
import { findFormat, hasRdfName } from '../format';

/** The extensions that no web page has. One such as `.owl`, `.json` or `.svg` may be that of a page about a file. */
const ONLY_DATA = /\.(?:ttl|trig|nt|nq|n3|jsonld|rdf)$/iu;
const START_OF_PAGE = /^\s*<(?:!doctype\s+html|html|head|body|meta|title|form|script|div|h1|p)[\s>]/iu;

function pathOf(url: string): string {
  return url.replace(/[?#].*/su, '');
}

/** The addresses on the web that a query names: its sources, and the targets of its SERVICEs and LOADs. */
function requestedAddresses(context: Context): string[] {
  const entries = context.toJS();
  const sources = entries['@comunica/bus-query-operation:querySources'] as { source: { referenceValue: unknown } }[] | undefined;
  const query = entries['@comunica/actor-init-query:query'] as Operation | undefined;
  const targets = query ? targetsOf(query) : [];
  return [...(sources ?? []).map(({ source }) => source.referenceValue), ...targets.map(({ name }) => name.value)]
    .flatMap(each => typeof each === 'string' && /^https?:/iu.test(each) && URL.canParse(each) ? new URL(each).href.replace(/#.*/su, '') : []);
}

/**
 * The address of a data file that was asked for, if a document from `url` must be its response. A parser only learns the address after all
 * redirects. So if the query does not name that, the document is taken for a data file if the query names nothing else.
 */
export function dataFileBehind(url: string, context: Context): string | undefined {
  const requested = requestedAddresses(context);
  const isRedirected = !requested.includes(url) && !context.toJS()['@comunica/bus-query-source-identify:traverse'];
  const candidates = isRedirected && !ONLY_DATA.test(pathOf(url)) ? requested : [url];
  return candidates.every(address => ONLY_DATA.test(pathOf(address))) ? candidates.at(0) : undefined;
}

/** The media type of a data file that is sent as HTML. Throws if it is indeed a web page. */
export function formatSentAsHtml(address: string, head: string): string {
  const format = START_OF_PAGE.test(afterProlog(head)) ? 'text/html' : findFormat(pathOf(address), head);
  if (format === 'text/html') {
    throw new Error('The server sent a web page, such as a login page, in place of a data file.');
  }
  return format;
}

/** Whether the query has asked for this very page. If not, a redirect has probably led to it, or it stands in for a file. */
export function isRequestedPage(url: string, context: Context): boolean {
  return requestedAddresses(context).includes(url) && (!hasRdfName(pathOf(url)) || /\.(?:x?html?|xht)$/iu.test(pathOf(url)));
}
