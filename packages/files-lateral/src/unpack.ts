import { pipeline, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32, createGunzip } from 'node:zlib';
import unbzip2 from 'unbzip2-stream';
import { type Entry, fromBuffer, open, type Options, type ZipFile } from 'yauzl';
import { type Chunks, peek } from './chunks';
import { hasRdfName } from './format';
import type { Meter } from './meter';

const CHUNK_BYTES = 65_536;
/** A download that was packed twice is common enough. */
const MOST_LAYERS = 3;

export interface Content {
  /** The name that tells its format. */
  name: string;
  chunks: Chunks;
  /** Where it is, if that is a plain file, in which a reader can go back and forth. */
  path?: string;
}

function broken(kind: string, error: unknown): Error {
  return new Error(`It is a broken or incomplete ${kind} file: ${(error as Error).message}.`, { cause: error });
}

async function* gunzip(chunks: Chunks): Chunks {
  try {
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  } catch (error: unknown) {
    throw String((error as NodeJS.ErrnoException).code).startsWith('Z_') ? broken('gzip', error) : error;
  }
}

/** The library unpacks all that it has been given at once, and only an exception in a listener stops it. */
async function* bunzip(chunks: Chunks, meter: Meter): Chunks {
  const blocks: Buffer[] = [];
  let failure: unknown;
  const stream = unbzip2().on('error', (error: unknown) => failure ??= broken('bzip2', error)).on('data', (block: Buffer) => {
    try {
      meter.check(blocks.reduce((sum, { length }) => sum + length, block.length));
    } catch (error: unknown) {
      throw failure = error;
    }
    blocks.push(block);
  });
  function* unpacked(): Iterable<Uint8Array> {
    if (failure) {
      throw failure;
    }
    for (const block of blocks.splice(0)) {
      for (let start = 0; start < block.length; start += CHUNK_BYTES) {
        yield block.subarray(start, start + CHUNK_BYTES);
      }
    }
  }
  for await (const chunk of chunks) {
    stream.write(Buffer.from(chunk));
    yield* unpacked();
  }
  stream.end();
  yield* unpacked();
}

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries)).on('entry', (entry: Entry) => entries.push(entry));
  });
}

/** Folders, and what a system leaves in them, are not the archive's content. */
function pickEntry(entries: Entry[]): Entry {
  const files = entries.filter(({ fileName }) => !/\/$|(?:^|\/)(?:\.|__MACOSX\/)/u.test(fileName));
  const data = files.length > 1 ? files.filter(({ fileName }) => hasRdfName(fileName)) : files;
  if (data.length !== 1) {
    const names = data.slice(0, 3).map(({ fileName }) => fileName).join(', ');
    throw new Error(data.length === 0 ? 'It holds no RDF file.' : `It holds ${data.length} RDF files, such as ${names}. Unpack it, and name them as sources.`);
  }
  if (data[0].isEncrypted()) {
    throw new Error('It has a password. Unpack it first.');
  }
  return data[0];
}

/** An archive's list of files is at its end, so one from a pipe is kept in memory while it is unpacked. */
async function unzip({ chunks, path }: Content, meter: Meter): Promise<Content> {
  const options = { autoClose: false };
  const fail = (error: unknown): never => {
    throw broken('zip', error);
  };
  if (path) {
    // The file is opened again below. A generator only closes its source once it has started.
    const first = chunks[Symbol.asyncIterator]();
    await first.next();
    await first.return?.();
  }
  const zip = await (path ?
    promisify<string, Options, ZipFile>(open)(path, options) :
    promisify<Buffer, Options, ZipFile>(fromBuffer)(await buffer(Readable.from(chunks)), options)).catch(fail);
  async function* read(entry: Entry): Chunks {
    let sum = 0;
    try {
      for await (const chunk of await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry)) {
        sum = crc32(chunk as Buffer, sum);
        yield chunk as Buffer;
      }
    } catch (error: unknown) {
      fail(error);
    } finally {
      zip.close();
    }
    if (sum !== entry.crc32) {
      fail(new Error('its checksum is wrong'));
    }
  }
  try {
    const entry = pickEntry(await entriesOf(zip).catch(fail));
    meter.packed = Math.max(meter.packed, entry.compressedSize);
    meter.check(entry.uncompressedSize);
    return { name: entry.fileName, chunks: read(entry) };
  } catch (error: unknown) {
    zip.close();
    throw error;
  }
}

/** Takes off gzip, bzip2 and zip, which it tells by their first bytes. */
export async function unpack(content: Content, meter: Meter, layer = 0): Promise<Content> {
  const [start, chunks] = await peek(content.chunks, 10);
  const magic = Buffer.from(start.subarray(0, 10)).toString('hex');
  const { name } = content;
  const inner = layer === MOST_LAYERS ? undefined :
    magic.startsWith('1f8b') ? { name, chunks: gunzip(chunks) } :
    /^425a683[1-9](?:3141|1772)/u.test(magic) ? { name, chunks: bunzip(chunks, meter) } :
    /^504b0(?:304|506)/u.test(magic) ? await unzip({ ...content, chunks }, meter) : undefined;
  const other = /^(?:(28b52ffd)|fd377a585a|377abcaf)/u.exec(magic);
  if (other) {
    throw new Error(`It is packed with ${other[1] ? 'zstd' : 'xz or 7-Zip'}. Unpack it first, or pipe it in as the source -.`);
  }
  return inner ? unpack(inner, meter, layer + 1) : { name, chunks: layer > 0 ? meter.watch(chunks) : chunks };
}
