// Adds a file's name to an error from reading it. This file also runs in browsers.
class FileError extends Error {}

/** Wraps an error in one that names the file. An error that already names its file is returned unchanged. */
export function fileError(url: string, error: Error): Error {
  if (error instanceof FileError || /^(?:The file |\S+ is a local file)/u.test(error.message)) {
    return error;
  }
  const isInput = /^-$|\/(?:dev\/stdin|-)$/u.test(url);
  const name = url.startsWith('file://') ? decodeURIComponent(url.slice('file://'.length)) : url;
  // The XML parser starts its messages with a line and a column.
  const cause = error.message.replace(/^(?:Line )?(\d+)(?::| column )(\d+): /u, 'Line $1, column $2: ');
  return new FileError(`${isInput ? 'Standard input' : `The file ${name}`} cannot be read. ${cause}`, { cause: error });
}
