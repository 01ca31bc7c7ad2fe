// What the page is given of a comparison. It is counts only, and has none of the generated events.

export type Sides<T = number> = [real: T, generated: T];

export interface Row {
  label: string;
  counts: Sides;
}

/** Each row's share is its count out of its side's total. */
export interface Distribution<T extends Row = Row> {
  totals: Sides;
  rows: T[];
}

export interface Bin extends Row {
  /** Where it starts, as written on the axis. */
  tick: string;
}

export interface Histogram extends Distribution<Bin> {
  /** As text, with any unit. It is null for a side that has no values. */
  medians?: Sides<string | null>;
}

export interface ComparedFunnel extends Distribution<Row & { optional: boolean }> {
  /** Empty for the most common path. */
  id: string;
  requires: string[];
}

/** The waits between an event of one name and the user's next event, of another or the same. */
export interface ComparedPair {
  from: string;
  to: string;
  counts: Sides;
  waits: Histogram;
}

export interface ComparedField {
  event: string;
  path: string;
  /** How many events have this name, and how many of those lack the field. */
  events: Sides;
  absent: Sides;
  /** Both are shares of all the field's values, since a field can have numbers and other values. */
  numbers: Histogram;
  categories: Distribution;
}

/** The most common `items`, out of `total`. */
export interface MenuGroup<T> {
  items: T[];
  total: number;
}

/** Each group is cut by itself, so common items cannot displace one that only one side has. */
export type Menu<T> = Record<'both' | 'real' | 'generated', MenuGroup<T>>;

export interface Comparison {
  users: Sides;
  funnels: ComparedFunnel[];
  names: Distribution;
  eventsPerUser: Histogram;
  /** Absent unless both sides have sessions. */
  sessionsPerUser?: Histogram;
  startHours: Histogram;
  startWeekdays: Histogram;
  pairs: Menu<ComparedPair>;
  /** How many times one event follows another, whatever their names. */
  pairTotals: Sides;
  fields: Menu<ComparedField>;
}
