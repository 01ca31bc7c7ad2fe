/** What a `TimeQueue` holds. `order` breaks ties. */
export interface Timed {
  readonly time: number;
  readonly order: number;
}

/**
 * A priority queue by time, as a tournament tree: each item stays in its leaf, and each inner node
 * holds the leaf of the earliest item below it. With a binary heap in its place, the benchmark's
 * `stream` case (200 concurrent users) takes 14% longer. With 10 users or fewer they are equal.
 */
export class TimeQueue<T extends Timed> {
  private readonly leaves: (T | undefined)[] = [undefined];
  private readonly freeLeaves = [0];
  /** By leaf. A free one has Infinity. */
  private readonly times = [Infinity];
  /** The earliest leaf below each node. Node 1 is the root, and the second half are the leaves. */
  private earliest = Int32Array.of(0, 0);

  get size(): number {
    return this.leaves.length - this.freeLeaves.length;
  }

  get first(): T | undefined {
    return this.leaves[this.firstLeaf];
  }

  add(item: T): void {
    if (this.freeLeaves.length === 0) this.grow();
    const leaf = this.freeLeaves.pop() as number;
    this.leaves[leaf] = item;
    this.update(leaf, item.time);
  }

  removeFirst(): void {
    const leaf = this.firstLeaf;
    this.leaves[leaf] = undefined;
    this.freeLeaves.push(leaf);
    this.update(leaf, Infinity);
  }

  /** `removeFirst` and then `add`, in one pass. */
  replaceFirst(item: T): void {
    const leaf = this.firstLeaf;
    this.leaves[leaf] = item;
    this.update(leaf, item.time);
  }

  private get firstLeaf(): number {
    return this.earliest[1] as number;
  }

  /** Sets a leaf's time, and updates the nodes from there up to the root. */
  private update(leaf: number, time: number): void {
    const { leaves, times, earliest } = this;
    times[leaf] = time;
    for (let node = leaves.length + leaf; node > 1; node >>= 1) {
      const other = earliest[node ^ 1] as number;
      const otherTime = times[other] as number;
      const isOtherFirst =
        otherTime === time ? +(this.orderOf(other) < this.orderOf(leaf)) : +(otherTime < time);
      // `if (isOtherFirst) leaf = other`, without a branch that the CPU would often mispredict.
      leaf += (other - leaf) & (0 - isOtherFirst);
      time = times[leaf] as number;
      earliest[node >> 1] = leaf;
    }
  }

  private orderOf(leaf: number): number {
    return this.leaves[leaf]?.order ?? 0;
  }

  private grow(): void {
    const { leaves, times } = this;
    const count = 2 * leaves.length;
    while (leaves.length < count) {
      this.freeLeaves.push(leaves.push(undefined) - 1);
      times.push(Infinity);
    }
    this.earliest = new Int32Array(2 * count);
    // Each node starts with its leftmost leaf, and the updates then correct it.
    for (let node = 2 * count - 1; node > 0; node--) {
      this.earliest[node] = node >= count ? node - count : (this.earliest[2 * node] as number);
    }
    for (const [leaf, time] of times.entries()) this.update(leaf, time);
  }
}
