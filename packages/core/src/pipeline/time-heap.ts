/** What a `TimeHeap` holds. `order` settles ties. */
export interface Timed {
  time: number;
  readonly order: number;
}

const isBefore = (a: Timed, b: Timed): boolean =>
  a.time < b.time || (a.time === b.time && a.order < b.order);

/** A binary min-heap by time. */
export class TimeHeap<T extends Timed> {
  private readonly items: T[] = [];

  get size(): number {
    return this.items.length;
  }

  get first(): T | undefined {
    return this.items[0];
  }

  add(item: T): void {
    const { items } = this;
    let index = items.length;
    while (index > 0) {
      const parent = items[(index - 1) >> 1] as T;
      if (!isBefore(item, parent)) break;
      items[index] = parent;
      index = (index - 1) >> 1;
    }
    items[index] = item;
  }

  removeFirst(): void {
    const last = this.items.pop();
    if (last && this.items.length > 0) this.replaceFirst(last);
  }

  /** Also serves to put the first item back after its time was raised. */
  replaceFirst(item: T): void {
    const { items } = this;
    let index = 0;
    for (let next = 1; next < items.length; next = 2 * index + 1) {
      if (next + 1 < items.length && isBefore(items[next + 1] as T, items[next] as T)) next++;
      const child = items[next] as T;
      if (!isBefore(child, item)) break;
      items[index] = child;
      index = next;
    }
    items[index] = item;
  }
}
