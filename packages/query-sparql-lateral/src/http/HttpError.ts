// An error that has an HTTP status, and whose message is for the client.

export class HttpError extends Error {
  public constructor(public readonly status: number, message: string) {
    super(message);
  }
}
