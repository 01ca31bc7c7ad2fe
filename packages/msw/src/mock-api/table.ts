import { SynodeError } from '@synode/core/internal/diagnostics';
import { copyDeep, messageOf, show } from '@synode/core/internal/utils';
import { HttpError } from './http-error.ts';

export type Row = Readonly<Record<string, unknown>>;

const isId = (id: unknown): id is string | number =>
  typeof id === 'number' || (typeof id === 'string' && id !== '');

/** One resource's rows. A write replaces a row and never changes it, so `reset` copies nothing. */
export class Table {
  readonly #name: string;
  /** Keyed by the id as it appears in a URL. A row with no id has a key that no URL can name. */
  readonly #seeded = new Map<string | symbol, Row>();
  #rows = new Map<string | symbol, Row>();
  /** The highest numeric id so far, so that a deleted row's id is not given out again. */
  #lastNumber = 0;

  constructor(name: string, rows: readonly Row[]) {
    this.#name = name;
    rows.forEach((row, index) => {
      const subject = `createMockApi: row ${index} of ${show(name)}`;
      try {
        JSON.stringify(row);
      } catch (cause) {
        throw new SynodeError(`${subject} must be serialisable as JSON: ${messageOf(cause)}`, {
          cause,
        });
      }
      const key = isId(row.id) ? String(row.id) : Symbol();
      if (this.#seeded.has(key)) {
        throw new SynodeError(`${subject} repeats the id ${show(row.id)}. Give each row its own.`);
      }
      this.#seeded.set(key, copyDeep(row));
    });
    this.reset();
  }

  get rows(): Row[] {
    return [...this.#rows.values()];
  }

  reset(): void {
    this.#rows = new Map(this.#seeded);
    this.#lastNumber = this.rows.reduce(highestId, 0);
  }

  get(id: string): Row {
    const row = this.#rows.get(id);
    if (!row) throw new HttpError(404, `${show(this.#name)} has no row with the id ${show(id)}.`);
    return row;
  }

  create(fields: Row): Row {
    const id = fields.id ?? this.#nextId();
    if (!isId(id)) {
      throw new HttpError(
        400,
        `An id must be a number or a non-empty string, but got ${show(id)}.`,
      );
    }
    if (this.#rows.has(String(id))) {
      throw new HttpError(409, `${show(this.#name)} already has a row with the id ${show(id)}.`);
    }
    const row = { ...fields, id };
    this.#rows.set(String(id), row);
    this.#lastNumber = highestId(this.#lastNumber, row);
    return row;
  }

  replace(id: string, fields: Row): Row {
    const row = { ...fields, id: this.get(id).id };
    if ('id' in fields && !(isId(fields.id) && String(fields.id) === id)) {
      throw new HttpError(
        400,
        `The body has the id ${show(fields.id)}, but the URL has ${show(id)}.`,
      );
    }
    this.#rows.set(id, row);
    return row;
  }

  delete(id: string): void {
    this.get(id);
    this.#rows.delete(id);
  }

  /** The next number if the seeded ids are numbers, else a UUID. The same in every run. */
  #nextId(): string | number {
    const [first] = this.#seeded.values();
    for (;;) {
      const count = ++this.#lastNumber;
      const id =
        typeof first?.id === 'number'
          ? count
          : `00000000-0000-4000-8000-${String(count).padStart(12, '0')}`;
      if (!this.#rows.has(String(id))) return id;
    }
  }
}

function highestId(highest: number, { id }: Row): number {
  // Far below 2 ** 53, adding one still counts.
  return typeof id === 'number' && id < 1e12 ? Math.max(highest, Math.floor(id)) : highest;
}
