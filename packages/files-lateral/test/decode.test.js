const { decodeChunks, decodeWhole, encodingOf } = require('../src/decode');

const latin = text => Buffer.from(text, 'latin1');

test.each([
  ['nothing', 'é', undefined, 'utf-8'],
  ['a header', 'é', 'ISO-8859-1', 'iso-8859-1'],
  ['a mark, before a header', '\xEF\xBB\xBFa', 'ISO-8859-1', 'utf-8'],
  ['XML, before a header', '<?xml version="1.0" encoding="Shift_JIS"?>', 'ISO-8859-1', 'shift_jis'],
  ['XML that cannot be in the UTF-16 that it names', '<?xml version="1.0" encoding="UTF-16"?>', undefined, 'utf-8'],
  ['HTML', '<!DOCTYPE html><meta charset=koi8-r>', undefined, 'koi8-r'],
  ['HTML, and not by a comment in it', '<head><!-- <meta charset=koi8-r> --><meta charset=utf-8>', undefined, 'utf-8'],
  ['HTML that starts with a comment', '<!-- saved -->\n<!DOCTYPE html><meta charset=koi8-r>', undefined, 'koi8-r'],
  ['HTML in a string of Turtle, which is no declaration', '<a> <b> "<html><meta charset=koi8-r>" .', undefined, 'utf-8'],
])('the encoding by %s', (_name, text, charset, expected) => {
  expect(encodingOf(latin(text), charset)).toBe(expected);
});

test('a character may lie across two chunks, but the text may not end inside one', async () => {
  async function decoded(...chunks) {
    let text = '';
    for await (const part of decodeChunks(chunks.map(latin), 'utf-8')) {
      text += part;
    }
    return text;
  }
  expect(await decoded('a\xC3', '\xA9')).toBe('aé');
  await expect(decoded('a\xC3')).rejects.toThrow('It is not UTF-8');
});

test('a byte-order mark is left out, and an encoding that cannot be read is named', () => {
  expect(decodeWhole(Buffer.from('\uFEFFé', 'utf16le'))).toBe('é');
  expect(() => decodeWhole(latin('<?xml version="1.0" encoding="EBCDIC"?>'))).toThrow('It is in EBCDIC, which cannot be read.');
});
