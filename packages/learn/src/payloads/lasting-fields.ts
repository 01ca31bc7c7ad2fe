// Finds the fields that keep one value for a whole session or user, also across event names.
import { groupBy } from '@synode/core/internal/utils';
import { sum, tallyBy } from '../stats/counting.ts';
import { type Cell, type Field, kindOf, repeatedId } from './field.ts';

/** The share of sessions or users in which a lasting field may change. */
const TOLERANCE = 0.02;
/** If chance alone would give fewer changes than this, their absence shows nothing. */
const MIN_EXPECTED_CHANGES = 5;

export type Scope = 'user' | 'session';

/** Fields with one path that share their value. */
export interface LastingFields {
  readonly scope: Scope;
  readonly fields: readonly Field[];
  /** One for each session or user. */
  readonly cells: readonly Cell[];
}

/** Fields that have not been seen to differ within a session or a user, which is their unit. */
interface Cluster {
  readonly fields: Field[];
  readonly firstByUnit: Map<number, Cell>;
  /** How many units had a second value to compare, and in how many it was another. */
  compared: number;
  changed: number;
}

export function findLastingFields(payloads: Iterable<Field>): LastingFields[] {
  const leaves = [...payloads].flatMap(leavesOf).sort((a, b) => b.cells.length - a.cells.length);
  return [...groupBy(leaves, ({ path }) => JSON.stringify(path)).values()].flatMap((fields) => {
    // Sessions come first: a user's field lasts for a session too, but not the other way round.
    const bySession = clusters(
      fields.map((field) => [field]),
      'session',
    );
    const byUser = clusters(
      bySession.map((cluster) => cluster.fields),
      'user',
    ).filter(isLasting);
    const ofUser = new Set(byUser.flatMap((cluster) => cluster.fields));
    const ofSession = bySession
      .filter((cluster) => !cluster.fields.some((field) => ofUser.has(field)))
      .filter(isLasting);
    return [
      ...byUser.map((cluster) => toLasting(cluster, 'user')),
      ...ofSession.map((cluster) => toLasting(cluster, 'session')),
    ];
  });
}

const PRIMITIVES = new Set(['string', 'number', 'boolean', 'bigint', 'null']);

function leavesOf({ keys }: Field): Field[] {
  return [...keys.values()].flatMap((field) => {
    const isPrimitive = field.cells.every(({ value }) => PRIMITIVES.has(kindOf(value)));
    if (!isPrimitive) return leavesOf(field);
    return repeatedId(field) ? [] : field;
  });
}

/** Each group of fields joins the first cluster that it agrees with. One that changes by itself joins none. */
function clusters(groups: readonly Field[][], scope: Scope): Cluster[] {
  const found: Cluster[] = [];
  for (const fields of groups) {
    const own = clusterOf(fields, scope);
    if (!agrees(own)) continue;
    if (!found.some((cluster) => join(cluster, own))) found.push(own);
  }
  return found;
}

const agrees = ({ compared, changed }: Pick<Cluster, 'compared' | 'changed'>): boolean =>
  changed <= TOLERANCE * compared;

function clusterOf(fields: readonly Field[], scope: Scope): Cluster {
  const firstByUnit = new Map<number, Cell>();
  const [compared, changed] = [new Set<number>(), new Set<number>()];
  for (const { cells } of fields) {
    for (const cell of cells) {
      const unit = cell.entry[scope];
      const first = firstByUnit.get(unit);
      if (!first) firstByUnit.set(unit, cell);
      else compared.add(unit);
      if (first && first.value !== cell.value) changed.add(unit);
    }
  }
  return { fields: [...fields], firstByUnit, compared: compared.size, changed: changed.size };
}

/** Adds `other` to `cluster` if they have units in common, and agree in those. */
function join(cluster: Cluster, other: Cluster): boolean {
  const overlap = { compared: 0, changed: 0 };
  for (const [unit, { value }] of other.firstByUnit) {
    const first = cluster.firstByUnit.get(unit);
    if (first) overlap.compared++;
    if (first && first.value !== value) overlap.changed++;
  }
  if (overlap.compared === 0 || !agrees(overlap)) return false;
  for (const [unit, cell] of other.firstByUnit) {
    if (!cluster.firstByUnit.has(unit)) cluster.firstByUnit.set(unit, cell);
  }
  cluster.fields.push(...other.fields);
  cluster.compared += other.compared + overlap.compared;
  cluster.changed += other.changed + overlap.changed;
  return true;
}

/** Whether it changes far less than values that are drawn for each event would. */
function isLasting({ firstByUnit, compared, changed }: Cluster): boolean {
  const tallies = tallyBy([...firstByUnit.values()], ({ value }) => value);
  const sameByChance = sum(tallies.values(), ({ count }) => (count / firstByUnit.size) ** 2);
  const expected = compared * (1 - sameByChance);
  return expected >= MIN_EXPECTED_CHANGES && changed <= expected / 10;
}

function toLasting({ fields, firstByUnit }: Cluster, scope: Scope): LastingFields {
  return { scope, fields, cells: [...firstByUnit.values()].sort((a, b) => a.user - b.user) };
}
