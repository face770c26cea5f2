import JsonParser from '@bergos/jsonparse';
import { SaxesParser } from '@rubensworks/saxes';
import { JSON_LD, RDF_XML, XML } from './format';

/** Follows a document's text, and throws for the faults that its parser would pass over or not place. */
export interface Check {
  add: (text: string) => void;
  end: () => void;
}

const RDFA = ['property', 'typeof', 'rel', 'rev'];

/** The parsers take a document that stops early for a short one. */
function checkXml(needsRdfa: boolean): Check {
  const parser = new SaxesParser();
  let [depth, hasRoot, hasRdfa] = [0, false, false];
  parser.on('error', () => undefined);
  parser.on('opentag', ({ attributes }) => {
    [depth, hasRoot] = [depth + 1, true];
    hasRdfa ||= needsRdfa && RDFA.some(name => name in attributes);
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

function checkJson(): Check {
  const parser = new JsonParser();
  let [line, hasKeys, hasTerms] = [1, false, false];
  parser.onValue = function (): void {
    hasKeys ||= typeof this.key === 'string';
    hasTerms ||= typeof this.key === 'string' && /[@:]/u.test(this.key);
    // It would build the whole document.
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

export function checkFor(format: string): Check | undefined {
  return format === JSON_LD ? checkJson() : format === RDF_XML || format === XML ? checkXml(format === XML) : undefined;
}
