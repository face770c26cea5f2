// Finds the true format of a document from the web, for the media types that servers often give to several formats.
import type { Context } from '../access';
import { afterProlog, refuseForeignFormat } from '../foreign-formats';
import { findFormat, hasRdfName, JSON_LD, looksLikeXml, RDF_XML } from '../format';

/** Servers choose these by an extension such as `.xml`, `.owl` or `.json`, which does not tell the format. */
export const AMBIGUOUS_TYPES: string[] = ['application/xml', 'text/xml', RDF_XML, 'application/json'];

/** The media type by which to read a document that starts with `head`. Throws for a format that is not read. */
export function formatOnWeb(mediaType: string, head: string): string {
  refuseForeignFormat(head);
  if (mediaType === 'application/json') {
    return head.includes('"@context"') ? JSON_LD : mediaType;
  }
  if (mediaType === RDF_XML) {
    return looksLikeXml(head) || !head.trim() ? mediaType : findFormat('.rdf', head);
  }
  return looksLikeXml(head) && findFormat('.xml', head) === RDF_XML ? RDF_XML : mediaType;
}

function pathOf(url: string): string {
  return url.replace(/[?#].*/su, '');
}

/** Whether an address ends like that of a file of RDF, and not like that of a web page. */
export function isNamedAsData(url: string): boolean {
  return hasRdfName(pathOf(url)) && !/\.x?html?$|\.xht$/iu.test(pathOf(url));
}

/** The media type of a document that is named as data but sent as HTML. Throws if it is indeed a web page. */
export function formatSentAsHtml(url: string, head: string): string {
  const format = /^\s*<(?:!doctype\s+html|html|head|body|meta|title|form|script|div|h1|p)[\s>]/iu.test(afterProlog(head)) ?
    'text/html' :
    findFormat(pathOf(url), head);
  if (format === 'text/html') {
    throw new Error('The server sent a web page in its place, such as a login page.');
  }
  return format;
}

/** Whether a page is itself one of a query's sources. If not, a redirect has probably led to it. */
export function isRequestedPage(url: string, context: Context): boolean {
  const sources = context.toJS()['@comunica/bus-query-operation:querySources'] as { source: { referenceValue: unknown } }[] | undefined;
  const isSame = (address: string): boolean => URL.canParse(address) && new URL(address).href.replace(/#.*/su, '') === url;
  return (sources ?? []).some(({ source: { referenceValue } }) => typeof referenceValue === 'string' && isSame(referenceValue));
}
