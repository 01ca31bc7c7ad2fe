/** What a `TimeQueue` holds. `order` settles ties. */
export interface Timed {
  readonly time: number;
  readonly order: number;
}

/**
 * A priority queue by time, laid out as a knockout tournament. Unlike in a binary heap, an item
 * keeps its seat and only numbers move, along a path that is known in advance.
 */
export class TimeQueue<T extends Timed> {
  private readonly seats: (T | undefined)[] = [undefined];
  private readonly freeSeats = [0];
  /** By seat. A free one has Infinity. */
  private readonly times = [Infinity];
  /** The seat that wins each match. Node 1 is the final, and the second half are the seats. */
  private winners = Int32Array.of(0, 0);

  get size(): number {
    return this.seats.length - this.freeSeats.length;
  }

  get first(): T | undefined {
    return this.seats[this.winner];
  }

  add(item: T): void {
    if (this.freeSeats.length === 0) this.grow();
    const seat = this.freeSeats.pop() as number;
    this.seats[seat] = item;
    this.replay(seat, item.time);
  }

  removeFirst(): void {
    const seat = this.winner;
    this.seats[seat] = undefined;
    this.freeSeats.push(seat);
    this.replay(seat, Infinity);
  }

  /** As `removeFirst` and then `add`, in half the time. */
  replaceFirst(item: T): void {
    const seat = this.winner;
    this.seats[seat] = item;
    this.replay(seat, item.time);
  }

  private get winner(): number {
    return this.winners[1] as number;
  }

  /** Plays the matches from one seat up to the final. */
  private replay(seat: number, time: number): void {
    const { seats, times, winners } = this;
    times[seat] = time;
    for (let node = seats.length + seat; node > 1; node >>= 1) {
      const rival = winners[node ^ 1] as number;
      const rivalTime = times[rival] as number;
      const loses =
        rivalTime === time ? +(this.orderOf(rival) < this.orderOf(seat)) : +(rivalTime < time);
      // Arithmetic, since a processor guesses an `if` on a random race wrong half of the time.
      seat += (rival - seat) & (0 - loses);
      time = times[seat] as number;
      winners[node >> 1] = seat;
    }
  }

  private orderOf(seat: number): number {
    return this.seats[seat]?.order ?? 0;
  }

  private grow(): void {
    const { seats, times } = this;
    const count = 2 * seats.length;
    while (seats.length < count) {
      this.freeSeats.push(seats.push(undefined) - 1);
      times.push(Infinity);
    }
    this.winners = new Int32Array(2 * count);
    // Until its turn comes, a match is taken to be won by its first seat.
    for (let node = 2 * count - 1; node > 0; node--) {
      this.winners[node] = node >= count ? node - count : (this.winners[2 * node] as number);
    }
    for (const [seat, time] of times.entries()) this.replay(seat, time);
  }
}
