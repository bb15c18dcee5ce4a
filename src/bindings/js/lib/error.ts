/** A failure of the library, of a file or of a transfer. */
export class SdtfError extends Error {
  override name = "SdtfError";
  /** A stable word such as "json", "range", "not-found", "io" or "network". */
  readonly status: string;
  /** A JSON pointer such as "/items/17/accessor". */
  readonly pointer: string | null;
  /** The place of a byte in the file. */
  readonly offset: number | null;

  constructor(
    status: string,
    message: string,
    more: { pointer?: string; offset?: number | null; cause?: unknown } = {},
  ) {
    super(message, more);
    this.status = status;
    this.pointer = more.pointer || null;
    this.offset = more.offset ?? null;
  }
}
