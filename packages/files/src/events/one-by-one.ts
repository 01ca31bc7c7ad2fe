/** The items of all the batches. An async generator that did the same would be a fifth slower. */
export function oneByOne<Item>(
  batches: AsyncGenerator<Iterable<Item>>,
): AsyncIterableIterator<Item> {
  let batch: Iterator<Item> = [].values();
  /** A second call of `next` waits for the batch that the first has asked for. */
  let waiting: Promise<unknown> | undefined;

  async function nextBatch(): Promise<IteratorResult<Item>> {
    try {
      for (;;) {
        const next = await batches.next();
        if (next.done) return { done: true, value: undefined };
        batch = next.value[Symbol.iterator]();
        const item = batch.next();
        if (!item.done) return item;
      }
    } finally {
      waiting = undefined;
    }
  }

  const iterator: AsyncIterableIterator<Item> = {
    [Symbol.asyncIterator]: () => iterator,
    next() {
      if (waiting) return waiting.then(() => iterator.next());
      const item = batch.next();
      return item.done ? (waiting = nextBatch()) : Promise.resolve(item);
    },
    async return() {
      batch = [].values();
      await batches.return(undefined);
      return { done: true, value: undefined };
    },
  };
  return iterator;
}
