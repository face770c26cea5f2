// Adds a file's name to an error from reading it. This file also runs in browsers.

/** An error whose message names the file that it is about. */
export class FileError extends Error {}

/** What a message calls a file at the start of a sentence. */
export function nameOfFile(url: string): string {
  const name = url.startsWith('file://') ? decodeURIComponent(url.slice('file://'.length)) : url;
  return /^-$|\/(?:dev\/stdin|-)$/u.test(url) ? 'Standard input' : `The file ${name}`;
}

/** Wraps an error in one that names the file. An error that already names its file is returned unchanged. */
export function fileError(url: string, error: Error): Error {
  if (error instanceof FileError) {
    return error;
  }
  // The XML parser starts its messages with a line and a column.
  const cause = error.message.replace(/^(?:Line )?(\d+)(?::| column )(\d+): /u, 'Line $1, column $2: ');
  return new FileError(`${nameOfFile(url)} cannot be read. ${cause}`, { cause: error });
}
