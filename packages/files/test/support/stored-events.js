const event = (id, name, time, payload, ids = {}) => ({
  ...{ id, name, userId: 'u1', sessionId: 's1', ...ids },
  ...{ timestamp: new Date(time), payload },
});

/** The events in `fixtures/version-1`. Neither may change. */
export const STORED_EVENTS = [
  event('e1', 'view', '1969-12-31T23:59:59.999Z', {}),
  event(
    '007',
    'NULL',
    '2026-03-25T09:00:00Z',
    { sku: '0042', total: 9.99, gift: false, note: null },
    { userId: 'NA', sessionId: '' },
  ),
  event(
    'e3',
    '=SUM(A1)',
    '2026-03-25T09:00:00Z',
    { note: '=1+1' },
    { userId: '-1', sessionId: '@home' },
  ),
  event('e4', ' Größe, "groß"\r\n€ 😀 e\u0301 ', '2026-03-25T23:59:59.999Z', {
    note: 'a\nb\r"c",\t\u2028',
  }),
  event(
    'e5',
    'purchase',
    '2026-03-26T00:00:00Z',
    {
      items: [{ sku: 'a-1', tags: [] }],
      order_id: 31733645.37113233,
      total: 2 ** 63,
      ...JSON.parse('{ "__proto__": { "admin": true } }'),
    },
    { userId: '31733645.3711323316', sessionId: '1234567890123456789' },
  ),
];

const anonymousId = '0b9d3c1e-6f0a-4c57-9a44-2f1d7e8b5a10';
const groupId = '7c2e9f40-1d3b-4e86-b5c7-90a1f2d3e4b5';

/** The events in `fixtures/version-2`. Neither may change. */
export const STORED_WITH_IDS = [
  {
    ...event('e1', 'view', '2026-03-25T09:00:00Z', {}, { userId: anonymousId }),
    anonymousId,
    groupId,
  },
  {
    ...event('e2', 'buy', '2026-03-25T09:01:00Z', { total: 5, groupId: 'other' }),
    anonymousId,
    groupId,
  },
  { ...event('e3', 'view', '2026-03-25T09:02:00Z', {}), anonymousId: '007', groupId: '=a,"b"' },
  event('e4', 'view', '2026-03-25T09:03:00Z', {}),
];
