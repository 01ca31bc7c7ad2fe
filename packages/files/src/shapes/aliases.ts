import { normalized } from '../text/names.ts';

/** The columns that may hold each field, without case and separators. The first that a file has counts. */
export const ALIASES = {
  name: [
    'eventname',
    'event',
    'eventtype',
    'activity',
    'conceptname',
    'activityname',
    'activityid',
    'eventaction',
  ],
  /** These may as well name a product or a person, so two of them are ambiguous. */
  vagueName: ['name', 'action', 'type'],
  lastName: ['page', 'screen'],
  userId: [
    ...[
      'userpseudoid',
      'userid',
      'distinctid',
      'user',
      'uid',
      'customerid',
      'clientid',
      'visitorid',
      'personid',
    ],
    ...['caseconceptname', 'caseid', 'case', 'customer', 'visitor'],
  ],
  anonymousId: ['anonymousid'],
  deviceId: ['deviceid'],
  sessionId: ['sessionid', 'usersession', 'gasessionid', 'visitid', 'session'],
  timestamp: [
    ...[
      'eventtimestamp',
      'eventtime',
      'eventts',
      'timestamp',
      'timetimestamp',
      'completetimestamp',
      'occurredat',
      'ts',
    ],
    ...[
      'eventdatetime',
      'datetime',
      'timestamputc',
      'timestampms',
      'time',
      'createdat',
      'starttimestamp',
    ],
  ],
  date: ['eventdate', 'date'],
  id: ['eventid', 'messageid', 'insertid', 'uuid', 'id'],
  payload: [
    'payload',
    'properties',
    'eventproperties',
    'props',
    'params',
    'eventparams',
    'eventdata',
    'data',
  ],
} as const;

/** A field of an event, or one of the kinds of column that can stand in for it. */
export type Role = keyof typeof ALIASES;

const FIELD_OF: Partial<Record<Role, Role>> = {
  ...{ vagueName: 'name', lastName: 'name', anonymousId: 'userId', deviceId: 'userId' },
  date: 'timestamp',
};
const FIELDS = new Map<string, Role>(
  (Object.keys(ALIASES) as Role[]).flatMap((role) =>
    ALIASES[role].map((alias) => [alias, FIELD_OF[role] ?? role] as const),
  ),
);

/** Which fields of an event the keys may hold. */
export function fieldsNamedBy(keys: readonly string[]): Set<Role> {
  return new Set(keys.flatMap((key) => (key.length < 64 && FIELDS.get(normalized(key))) || []));
}
