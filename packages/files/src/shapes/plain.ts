// Any rows whose keys can be recognised, or are named in `fields`: clickstreams and process logs.
import type { EventField } from '@synode/core/internal/events';
import { isRecord, setKey, show } from '@synode/core/internal/utils';
import { type Fields, textOf } from '@synode/trackers/internal';
import { Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import { isIdName, normalized } from '../text/names.ts';
import type { RowAccess } from '../values/columns.ts';
import { ALIASES, type Role } from './aliases.ts';
import { type Draft, firstOf, type Reading, type Sample } from './shape.ts';

/** The key that holds each field. */
type Layout = Partial<Record<EventField | 'anonymousId' | 'deviceId' | 'date', string>> & {
  /** Whether a session stands in for its user. */
  sessionIsUser: boolean;
};

/** What `fields` has settled: each field that it names, with the key that holds nothing else, if there is one. */
export type Mapped = ReadonlyMap<EventField, string | undefined>;

/** Where a wrapper's other fields go, when it passes its user or session on to its events. */
export const INHERITED: unique symbol = Symbol('inherited');

const NO_USER = { verb: 'found no column for the user in', noun: 'file' };

function layoutOf(sample: Sample, mapped: Mapped): Layout {
  const taken = new Set(mapped.values());
  const all = (role: Role): string[] =>
    ALIASES[role].flatMap(
      (alias) => sample.keys.find((key) => !taken.has(key) && normalized(key) === alias) ?? [],
    );
  const first = (field: EventField, role: Role = field): string | undefined =>
    mapped.has(field) ? undefined : all(role)[0];
  const holdsObjects = (key: string): boolean =>
    sample
      .valuesOf(key)
      .some((value) => isRecord(value) || (typeof value === 'string' && value.startsWith('{')));

  // A `time` of small numbers is a duration, if another column has the moment.
  const isDuration = (key: string): boolean =>
    sample.valuesOf(key).every((it) => Number(textOf(it)) < 1e7);
  const [likely, other] = mapped.has('timestamp') ? [] : all('timestamp');
  const timestamp = likely && other && isDuration(likely) && !isDuration(other) ? other : likely;
  const isClock = (value: unknown): boolean =>
    typeof value === 'string' && /^\d\d?:\d\d/.test(value);
  const needsDate = !timestamp || sample.valuesOf(timestamp).some(isClock);
  const [userId, anonymousId, session] = [
    first('userId'),
    first('userId', 'anonymousId'),
    first('sessionId'),
  ];
  const deviceId = (userId ?? anonymousId) ? undefined : first('userId', 'deviceId');
  const hasUsers = mapped.has('userId') || (userId ?? anonymousId ?? deviceId) !== undefined;
  // A bare `session` is all that is known of a visitor, as in OTTO's data.
  const isVisitor = !hasUsers && session !== undefined && normalized(session) === 'session';
  const layout: Layout = {
    ...{ id: first('id'), anonymousId, deviceId, timestamp, sessionIsUser: !hasUsers },
    ...(isVisitor ? { userId: session } : { userId, sessionId: session }),
    date: needsDate ? first('timestamp', 'date') : undefined,
    payload: mapped.has('payload') ? undefined : all('payload').find(holdsObjects),
  };
  if (mapped.has('name')) return layout;

  const hasMore =
    hasUsers ||
    mapped.size > 0 ||
    (session ?? timestamp ?? layout.date ?? layout.payload) !== undefined;
  // In Segment's other tables, `name` is a person's or a screen's.
  const isSegment = sample.has('received_at') && sample.has('anonymous_id') && !sample.has('type');
  const vague = hasMore && !isSegment ? all('vagueName') : [];
  const name = all('name')[0] ?? (layout.payload || vague.length === 1 ? vague[0] : undefined);
  if (name === undefined && vague.length > 1) {
    throw new Problem(
      `The event's name may be in any of ${show(vague)}. Say which, as in fields: { name: ${show(vague[0])} }.`,
    );
  }
  layout.name = name ?? (hasMore ? all('lastName')[0] : undefined);
  if (layout.name !== undefined) return layout;
  throw new Problem(
    `No column is known to hold the event's name. It has ${show(sample.keys.slice(0, 30).join(', '), 300)}. ` +
      "Say which it is, as in fields: { name: 'column' }, or give every row one: fields: { name: () => 'view' }.",
  );
}

/** Reads rows that are no vendor's. Their other keys are the payload, unless one key holds that. */
export function plainReading(sample: Sample, mapped: Mapped, warn: Warn): Reading {
  const { sessionIsUser, ...layout } = layoutOf(sample, mapped);
  const {
    id,
    name,
    userId,
    anonymousId,
    deviceId = anonymousId,
    sessionId,
    timestamp,
    date,
    payload,
  } = layout;
  const used = new Set([...Object.values(layout), ...mapped.values()]);
  if (sessionIsUser && !mapped.has('sessionId') && (sessionId ?? userId) === undefined) {
    warnOfUnknownUser(sample, used, warn);
  }
  const hasPayload = payload !== undefined || mapped.has('payload');

  function draftsFrom<Row>(access: RowAccess<Row>): (row: Row) => Draft {
    const at = (key: string | undefined): ((row: Row) => unknown) =>
      key === undefined ? () => undefined : access.one(key);
    const [idOf, nameOf, sessionOf, payloadOf] = [at(id), at(name), at(sessionId), at(payload)];
    const [userOf, deviceOf, clockOf, dateOf] = [at(userId), at(deviceId), at(timestamp), at(date)];
    const othersOf = access.allBut(used);
    return (row) => {
      const others = othersOf(row);
      const draft: Draft = {
        id: idOf(row),
        name: nameOf(row),
        userId: deviceId === undefined ? userOf(row) : firstOf(userOf(row), deviceOf(row)),
        sessionId: sessionOf(row),
        timestamp: date === undefined ? clockOf(row) : joined(dateOf(row), clockOf(row)),
        payload: hasPayload ? payloadOf(row) : others,
      };
      if (anonymousId !== undefined) draft.anonymousId = deviceOf(row);
      const inherited = (row as { [INHERITED]?: Fields })[INHERITED];
      if (hasPayload || inherited)
        addContext(draft, hasPayload ? { ...inherited, ...others } : { ...inherited });
      return draft;
    };
  }
  const staysText = (key: string): boolean => used.has(key) && key !== payload;
  return { staysText, toDraft: draftsFrom(recordAccess), draftsFrom, sessionIsUser };
}

/** The matchers take events with no user for one user, which would make any funnel convert. */
function warnOfUnknownUser(sample: Sample, used: ReadonlySet<unknown>, warn: Warn): void {
  const inner = (key: string): string[] => {
    const [first] = sample.valuesOf(key);
    return isRecord(first) ? Object.keys(first).map((one) => `${key}.${one}`) : [];
  };
  const paths = [...sample.keys.filter((key) => !used.has(key)), ...sample.keys.flatMap(inner)];
  const path =
    paths.find((one) => /user.?id$/i.test(one)) ??
    paths.find((one) => isIdName(one) || /mail$|user.?name$/i.test(one));
  if (path === undefined) return;
  const advice = `If ${show(path)} is the user, pass it as fields.userId. If there is none, pass () => ''.`;
  warn(NO_USER, () => new Problem(`Its events count as one user. ${advice}`));
}

const recordAccess: RowAccess<Fields> = {
  one: (key) => (record) => record[key],
  allBut: (keys) => (record) => {
    const others: Fields = {};
    for (const key in record) if (!keys.has(key)) setKey(others, key, record[key]);
    return others;
  },
};

function joined(date: unknown, clock: unknown): unknown {
  return typeof date === 'string' && typeof clock === 'string' ? `${date} ${clock}` : date;
}

function addContext(draft: Draft, others: Fields): void {
  const { context, ...rest } = others;
  const all = isRecord(context) ? { ...rest, ...context } : others;
  if (Object.keys(all).length > 0) draft.context = all;
}
