class FileError extends Error {}

/** An error that names its file. One that does so already stays as it is. This also runs in browsers. */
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
