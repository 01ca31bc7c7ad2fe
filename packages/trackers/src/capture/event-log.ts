import type { Event } from '@synode/core';

interface Arrival<E> {
  readonly event: E;
  /** Whether an earlier arrival had the same identity and content. */
  readonly isResend: boolean;
  /** Whether the sender was told that it did not arrive. */
  readonly isRefused: boolean;
}

/** Every arrival of an event, and those that a test sees: each identity once, in order of arrival. */
export class EventLog<E extends Event> {
  events: E[] = [];
  /** Each further arrival of an identity. */
  duplicates: E[] = [];
  #arrivals: Arrival<E>[] = [];
  readonly #accepted = new Set<string>();
  readonly #versions = new Map<string, E[]>();

  /** Notes an arrival, and tells whether its identity is new. Add a new one to `events` to show it. */
  accept(event: E, identity: string): boolean {
    this.#note(event, identity, false);
    const isNew = !this.#accepted.has(identity);
    if (isNew) this.#accepted.add(identity);
    else this.duplicates.push(event);
    return isNew;
  }

  /** Notes an arrival that failed its schema. A resend of it does not count as a duplicate. */
  reject(event: E, identity: string, isRefused: boolean): void {
    this.#note(event, identity, isRefused);
  }

  /** Every distinct event that came, whether or not it is in `events`. */
  get sent(): E[] {
    return this.#arrivals.filter(({ isResend }) => !isResend).map(({ event }) => event);
  }

  /** Every arrival that its sender considers delivered, resends too. */
  get deliveries(): E[] {
    return this.#arrivals.filter(({ isRefused }) => !isRefused).map(({ event }) => event);
  }

  /** Forgets the events but not their identities, so that a resend stays forgotten. */
  clear(): void {
    this.events = [];
    this.duplicates = [];
    this.#arrivals = [];
  }

  #note(event: E, identity: string, isRefused: boolean): void {
    const versions = this.#versions.get(identity) ?? [];
    const isResend = versions
      .slice(-MAX_COMPARED)
      .some((other) => contentOf(other) === contentOf(event));
    if (!isResend) versions.push(event);
    this.#versions.set(identity, versions);
    this.#arrivals.push({ event, isResend, isRefused });
  }
}

/** An app that gives every event one id must not make capture quadratic. */
const MAX_COMPARED = 10;

/** Not the time, which some SDKs set anew for each attempt. */
function contentOf({ name, userId, groupId, payload }: Event): string {
  return JSON.stringify([name, userId, groupId, payload], (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}
