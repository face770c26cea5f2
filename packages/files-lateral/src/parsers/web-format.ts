// Finds the true format of a document from the web, for the media types that servers often give to several formats.
import { refuseForeignXmlOrJson } from '../foreign-formats';
import { findFormat, JSON_LD, looksLikeXml, RDF_XML } from '../format';

/** Servers choose these by an extension such as `.xml`, `.owl` or `.json`, which does not tell the format. */
export const AMBIGUOUS_TYPES: string[] = ['application/xml', 'text/xml', RDF_XML, 'application/json'];

/** The media type by which to read a document that starts with `head`. Throws for a format that is not read. */
export function formatOnWeb(mediaType: string, head: string): string {
  refuseForeignXmlOrJson(head, mediaType);
  if (mediaType === 'application/json') {
    return head.includes('"@context"') ? JSON_LD : mediaType;
  }
  if (mediaType === RDF_XML) {
    return looksLikeXml(head) || !head.trim() ? mediaType : findFormat('.rdf', head);
  }
  return looksLikeXml(head) && findFormat('.xml', head) === RDF_XML ? RDF_XML : mediaType;
}
