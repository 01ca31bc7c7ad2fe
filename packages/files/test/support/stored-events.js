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
