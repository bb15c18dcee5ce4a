/** Work of which only the newest counts. */
export class Latest {
  private controller = new AbortController();

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Aborts the work under way, and returns the signal of the next. */
  next(): AbortSignal {
    this.controller.abort();
    this.controller = new AbortController();
    return this.signal;
  }
}
