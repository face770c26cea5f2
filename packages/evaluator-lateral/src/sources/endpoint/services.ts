/** Wikibase's service for labels. */
export const LABEL_SERVICE = 'http://wikiba.se/ontology#label';

/** Whether the target of a SERVICE names a part of some server, and is no address to ask. */
export function isBuiltIn(target: string): boolean {
  return /^(?:http:\/\/wikiba\.se\/ontology#|http:\/\/www\.bigdata\.com\/|(?!https?:|file:)[a-z][\w+.-]+:)/iu.test(target);
}
