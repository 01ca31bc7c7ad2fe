import type { AnyContext, CompiledGroups } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import { sizes } from '../definitions/define-group.ts';
import {
  assertSyncResult,
  missingResultError,
  readResult,
} from '../diagnostics/callback-results.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { warn } from '../diagnostics/warn.ts';
import { drawCount } from '../random/distributions.ts';
import { Key, keyOf } from '../random/key.ts';
import { randomOver } from '../random/random.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { copyDeep, freezeDeep } from '../utils/copy-deep.ts';
import { DAY } from '../utils/time.ts';

type Membership = AnyContext['group'];

const SIZE = keyOf('size');
const TRAITS = keyOf('traits');

/**
 * A group starts at each multiple of this index. So the search for any user's group draws a bounded
 * number of sizes, at the price of one group in each block that has fewer members than its size.
 */
const BLOCK = LIMITS.groupSize;

/** Divides the users into groups of consecutive indexes. Ask for users in rising order. */
export class GroupRoster {
  readonly #groups: CompiledGroups;
  readonly #root: Key;
  readonly #dataset: DatasetReader;
  readonly #arrivalOf: (index: number) => number;
  readonly #key = new Key();
  readonly #generator = new Xoshiro();
  readonly #random = randomOver(this.#generator);
  /** The index of the current group's first member, and of the next group's. */
  #first = 0;
  #end = 0;
  #current: Omit<Membership, 'member'> | undefined;
  /** How long the current group's first member waited for a slot. */
  #firstDelay = 0;
  #warned = false;

  constructor(
    groups: CompiledGroups,
    run: { root: Key; dataset: DatasetReader; arrivalOf: (index: number) => number },
  ) {
    this.#groups = groups;
    this.#root = run.root;
    this.#dataset = run.dataset;
    this.#arrivalOf = run.arrivalOf;
  }

  /** The group of the user with this index, who starts at `start`. */
  membershipOf(index: number, start: number): Membership {
    const block = index - (index % BLOCK);
    if (!this.#current || index >= this.#end || this.#first < block) {
      if (this.#first < block) this.#end = block;
      while (this.#end <= index) {
        this.#first = this.#end;
        this.#end += this.#drawSize();
      }
      const arrival = this.#arrivalOf(this.#first);
      this.#firstDelay = index === this.#first ? start - arrival : 0;
      this.#current = this.#make(arrival + this.#firstDelay);
    }
    this.#warnIfLate(index, start);
    const { id, traits, size } = this.#current;
    // Each member gets a copy, since freezing does not protect a Date, a Map or a Set.
    return freezeDeep({ id, traits: copyDeep(traits), member: index - this.#first, size });
  }

  #warnIfLate(index: number, start: number): void {
    if (this.#warned || start - this.#arrivalOf(index) - this.#firstDelay <= DAY) return;
    this.#warned = true;
    warn(
      `user ${index} waited for a slot until more than a day after their group began, so members ` +
        "may miss their group's history. Raise concurrency, or pass slots: 'sessions'.",
    );
  }

  #drawSize(): number {
    const { key, size } = this.#groups;
    this.#generator.derive(this.#key.derive(this.#root, key, this.#first), SIZE);
    if (typeof size !== 'function') return drawCount(size, this.#generator);
    const returned = size({ random: this.#random, dataset: this.#dataset });
    return drawCount(readResult('size', returned, sizes), this.#generator);
  }

  #make(start: number): Omit<Membership, 'member'> {
    const [id, size] = [uuidOf(this.#key), this.#end - this.#first];
    const { traits = () => ({}) } = this.#groups.definition;
    this.#generator.derive(this.#key, TRAITS);
    const context = { random: this.#random, dataset: this.#dataset, now: new Date(start) };
    const made = assertSyncResult(traits({ ...context, groupId: id, size }));
    if (made === undefined) throw missingResultError("the group's traits");
    return { id, size, traits: made as Membership['traits'] };
  }
}
