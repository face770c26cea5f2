// Escapes text for XML, so that a parser reads back the same characters.

const NOT_IN_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const ENTITIES: Record<string, string | undefined> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\'': '&apos;' };

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** A text as the content of an element or an attribute. Throws for a character that XML has no way to write, such as U+0001. */
export function escapeXml(text: string): string {
  const illegal = NOT_IN_XML.exec(text)?.[0].codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  if (illegal) {
    throw new Error(`XML cannot hold the character U+${illegal}. Ask for another format, such as JSON or Turtle.`);
  }
  return text.replaceAll(/[&<>"'\t\n\r]/gu, each => ENTITIES[each] ?? `&#${each.codePointAt(0)!};`);
}
