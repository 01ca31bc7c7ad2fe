/** The text of a JSON array, piece by piece, with one item on each line. */
export class JsonArray {
  #started: boolean;

  /** `started` says that an earlier writer left off just after an item. */
  constructor(started = false) {
    this.#started = started;
  }

  /** The text that adds one or more items, each already JSON. */
  add(items: readonly string[]): string {
    const opening = this.#started ? ',\n' : '[\n';
    this.#started = true;
    return opening + items.join(',\n');
  }

  end(): string {
    return this.#started ? '\n]\n' : '[]\n';
  }
}
