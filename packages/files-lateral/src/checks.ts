// Checks XML and JSON documents for the faults that Comunica's RDF parsers ignore, or report without a position.
import JsonParser from '@bergos/jsonparse';
import { SaxesParser } from '@rubensworks/saxes';
import { JSON_LD, RDF_XML, XML } from './format';

/** Is given a document's text part by part, and throws at a fault. */
export interface Check {
  add: (text: string) => void;
  end: () => void;
}

const RDFA_ATTRIBUTES = ['property', 'typeof', 'rel', 'rev'];

/** Checks that the XML is complete, because the RDF parsers accept a truncated document as a short one. */
function checkXml(needsRdfa: boolean): Check {
  const parser = new SaxesParser();
  let [depth, hasRoot, hasRdfa] = [0, false, false];
  parser.on('error', () => undefined);
  parser.on('opentag', ({ attributes }) => {
    [depth, hasRoot] = [depth + 1, true];
    hasRdfa ||= needsRdfa && RDFA_ATTRIBUTES.some(name => name in attributes);
  });
  parser.on('closetag', () => depth--);
  return {
    add: text => parser.write(text),
    end(): void {
      if (depth > 0 || !hasRoot) {
        throw new Error(`It ends on line ${parser.line}, in the middle of its XML. It may have been cut off.`);
      }
      if (needsRdfa && !hasRdfa) {
        throw new Error('It is XML, but neither RDF/XML nor RDFa.');
      }
    },
  };
}

/** Checks that the JSON is valid and complete, and that it looks like JSON-LD: some key is a keyword or has a colon. */
function checkJson(): Check {
  const parser = new JsonParser();
  let [line, hasKeys, hasTerms] = [1, false, false];
  parser.onValue = function (): void {
    hasKeys ||= typeof this.key === 'string';
    hasTerms ||= typeof this.key === 'string' && /[@:]/u.test(this.key);
    // Each value is dropped once it is parsed. Otherwise the parser would build the whole document in memory.
    if (this.value && this.key !== undefined) {
      delete this.value[this.key];
    }
  };
  parser.onError = (error): void => {
    throw new Error(`It is not valid JSON on line ${line}: ${error.message.replace(/ (?:at position \d+ )?in state \w+/u, '')}.`);
  };
  return {
    add(text: string): void {
      for (const part of text.split(/(?<=\n)/u)) {
        parser.write(part);
        line += Number(part.endsWith('\n'));
      }
    },
    end(): void {
      if (parser.stack.length > 0) {
        throw new Error(`It ends on line ${line}, in the middle of its JSON. It may have been cut off.`);
      }
      if (hasKeys && !hasTerms) {
        throw new Error('It is JSON, but not JSON-LD: it has no @context.');
      }
    },
  };
}

/** The check for a media type, or `undefined` if that format needs none. */
export function checkFor(format: string): Check | undefined {
  if (format === JSON_LD) {
    return checkJson();
  }
  return format === RDF_XML || format === XML ? checkXml(format === XML) : undefined;
}
