import { createRandom } from '@synode/core';
import { learn } from '@synode/learn';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isSensitiveText } from '../src/privacy/urls.ts';
import { logOf, payloadLog, payloadsOf, shareOf, times, twinOf } from './support/logs.ts';

/** The source, and the events that it gives. */
function outputOf(log, options) {
  const learned = learn(log, options);
  return learned.source + JSON.stringify(twinOf(learned, 300).map(({ payload }) => payload));
}

const UUID = '7c9e6679-7425-40de-944b-e07fc1f90ae7';
const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4ifQ.c2lnbmF0dXJlLXZhbHVl';

describe('a value that every user has', () => {
  test.each([
    ['an address', { contact: 'annika.berg@harbourco.test' }, ['annika', 'harbourco']],
    [
      'an address in a sentence',
      { note: 'Write to annika@harbourco.test today' },
      ['annika', 'harbourco'],
    ],
    [
      'an address in a URL',
      { url: 'https://shop.test/a?to=annika%40harbourco.test' },
      ['annika', 'harbourco'],
    ],
    [
      'an address in base64',
      { data: btoa('annika@harbourco.test') },
      [btoa('annika@harbourco.test').slice(0, 12)],
    ],
    ['an address in JSON', { data: '{"to":"annika@harbourco.test"}' }, ['annika']],
    ['an address in a list', { to: ['annika@harbourco.test'] }, ['annika']],
    ['an address as a key', { seen: { 'annika@harbourco.test': true } }, ['annika']],
    ['a phone number', { contact: '+44 7700 900123' }, ['900123']],
    ['a card number', { paid: '4242 4242 4242 4242' }, ['4242']],
    ['a card number as a number', { paid: 4111111111111111 }, ['4111111111111111']],
    ['a bank account', { note: 'DE89 3704 0044 0532 0130 00' }, ['0532']],
    ['an IP address', { from: '198.51.100.77' }, ['198.51.100.77']],
    ['a JWT', { header: `Bearer ${JWT}` }, JWT.split('.')],
    ['a project token', { project: 'phc_Qw8ZrT2xLm9VbN4kYp7' }, ['Qw8ZrT2']],
    ['a hex token', { project: '9f86d081884c7d659a2feaa0c55ad015' }, ['9f86d081']],
    ['a token of letters', { project: 'QwZrTxLmVbNkYpHdJfGsKa' }, ['QwZrTx']],
    [
      'a word under a secret key',
      { password: 'swordfish', auth: { apiKey: 'opensesame' } },
      ['swordfish', 'opensesame'],
    ],
    [
      'a name under a personal key',
      { first_name: 'Annika', user: { name: 'Bergstrom' } },
      ['Annika', 'Bergstrom'],
    ],
    [
      'a word under an id key',
      { tenantId: 'harbourco', item_ids: ['kettle'] },
      ['harbourco', 'kettle'],
    ],
    ['a number under an id key', { account_id: 48213, pin: 9157 }, ['48213', '9157']],
    [
      'inside a secret',
      { password: { value: 'swordfish' }, api_keys: { live: 'opensesame' } },
      ['swordfish', 'opensesame'],
    ],
    ['wrapped', { first_name: { string_value: 'Annika' } }, ['Annika']],
    [
      'the value of a pair',
      {
        params: [
          { key: 'last_name', value: { text: 'Berg' } },
          { name: 'pin', value: 9157 },
        ],
      },
      ['Berg', '9157'],
    ],
    ['a name beside an address', { name: 'Annika Berg', email: 'a@shop.test' }, ['Annika']],
    [
      'a colleague',
      { assignee: 'annika', created_by: 'berg', $name: 'Quill' },
      ['annika', 'berg', 'Quill'],
    ],
    [
      'a place',
      { lat: 51.501364, longitude: '-0.14189', at: '51.50135,-0.14189' },
      ['51.501', '1418'],
    ],
    ['a device', { seen: '00:1A:2B:3C:4D:5E', by: 'U02ABCDEF' }, ['1A:2B', 'ABCDEF0', 'U02ABC']],
    [
      'a home folder',
      { file: '/home/annika/a.txt', other: 'C:\\Users\\berg\\a.txt' },
      ['annika', 'berg'],
    ],
    ['a session in a path', { url: 'https://shop.test/a;jsessionid=swordfish' }, ['swordfish']],
    ['a long number', { reference: 482_133_779 }, ['482133779']],
    ['a UUID', { thing: UUID }, ['7c9e6679']],
    ['a numbered id', { owner: 'user_4821', order: 'A-7731904' }, ['4821', '7731904']],
    [
      'ids in a URL',
      { url: `https://shop.test/orders/4821/items/${UUID}?ref=x&token=swordfish` },
      ['4821', '7c9e6679', 'swordfish'],
    ],
    ['a person in a path', { path: '/users/annika/orders' }, ['annika']],
    [
      'a password in a URL',
      { url: 'https://annika:swordfish@shop.test/' },
      ['annika', 'swordfish'],
    ],
    ['an id in a nested URL', { url: '/login?next=%2Forders%2F4821' }, ['4821']],
    [
      'ids as keys',
      { cart: { [UUID]: 1, 'sku-4821': 2, 7731904: 3, 'ab-101': 1, 'ab-102': 1 } },
      ['7c9e6679', '4821', '7731904', 'ab-101'],
    ],
  ])('is not kept if it is %s', (_, payload, secrets) => {
    const output = outputOf(payloadLog(50, () => ({ ...payload, control: 'kept word' })));
    expect(output).toContain('kept word');
    for (const secret of secrets) expect(output).not.toContain(secret);
  });

  test.each([
    ...[
      'Paris',
      'iPhone 15 Pro',
      'en-GB',
      '1920x1080',
      '2.14.0',
      '2026-03',
      'text/html',
      'B2B',
      '10000',
    ],
    ...[
      'https://shop.test/v2/sale?utm_source=email&page=2',
      '/checkout/step-2',
      'checkoutButtonVariantB',
    ],
    ...['Europe/Paris', '20260301_spring', 'isNewToTheAppUser', 'iPhone15ProMax'],
    ...['/users/sign_in', '/404', '/onboarding/step/2', '/blog/top-10-b2b-tools-2026'],
    'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  ])('is kept if it is as ordinary as %s', (value) => {
    const payload = {
      value,
      email_template: value,
      shippingAddressLine1Checked: true,
      input_tokens: 512,
      app_version: '2.14.0.1',
      plan_id: 'pro',
      address: { country: 'FR' },
      stars: { 4: 1, 5: 2 },
    };
    expect(payloadsOf(learn(payloadLog(10, () => payload)), 1)).toEqual([payload]);
  });

  test.each([
    ['tok_', 14, ''],
    ['', 21, '_-'],
    ['', 40, '+/'],
  ])('is nearly always recognised as random: "%s" and %i characters', (prefix, length, more) => {
    const random = createRandom(1);
    const characters = [...`ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789${more}`];
    const texts = times(2000, () => prefix + times(length, () => random.pick(characters)).join(''));
    expect(shareOf(texts, isSensitiveText)).toBeGreaterThan(0.97);
  });

  test("is not kept if it is an account's id, though that is a word", () => {
    const payload = { company: 'harbourco', path: '/harbourco/board', seats: { harbourco: 3 } };
    const log = logOf(20, () => [{ name: 'sent', groupId: 'harbourco', payload }]);
    expect(outputOf(log)).not.toContain('harbourco');
  });
});

describe('a rare value', () => {
  const withTown = (users, events = 1) =>
    logOf(200, (random, index) =>
      times(events, () => {
        const town = index < users ? 'Snodsbury' : random.pick(['Paris', 'Lyon']);
        return {
          name: 'sent',
          payload: { town, url: `https://shop.test/in/${town}`, seen: { [town]: 1 } },
        };
      }),
    );

  test('is kept from minUsers users on, however many events fewer users send', () => {
    expect(outputOf(withTown(9, 30))).not.toContain('Snodsbury');
    expect(outputOf(withTown(10))).toContain('Snodsbury');
    expect(outputOf(withTown(10), { minUsers: 11 })).not.toContain('Snodsbury');
    expect(outputOf(withTown(3), { minUsers: 3 })).toContain('Snodsbury');
  });

  test('is replaced by a made-up one, which has its share', () => {
    const payloads = payloadsOf(learn(withTown(8)));
    const others = payloads.filter(({ town }) => !['Paris', 'Lyon'].includes(town));
    expect(others.length / payloads.length).toBeCloseTo(0.04, 1);
    expect(new Set(others.map(({ town }) => town)).size).toBe(others.length);
  });

  test("counts a visitor's ids before and after sign-in as one user", () => {
    const log = withTown(5, 2).map((event, index) => {
      const anonymousId = `device-${event.userId}`;
      return { ...event, anonymousId, userId: index % 2 ? event.userId : anonymousId };
    });
    expect(outputOf(log)).not.toContain('Snodsbury');
  });

  test('does not show by its shape, or as a mix of common parts', () => {
    const log = payloadLog(200, (_, index) => ({
      code: index === 0 ? 'Ab-1/Cde' : 'common',
      url: index === 0 ? '/b/d' : index % 2 ? '/a/d' : '/b/c',
    }));
    expect(learn(log).source).not.toMatch(/\{digits:1\}\/|\/b\/d/);
  });

  test('in a query leaves the URL its parameters', () => {
    const log = payloadLog(100, (random) => ({
      url: `/find?sort=new&q=${random.uuid().slice(0, 4)}x&page=${random.int(1, 9)}`,
    }));
    const hasQuery = ({ url }) => /^\/find\?sort=\w+&q=\w+&page=\d$/.test(url);
    expect(shareOf(payloadsOf(learn(log)), hasQuery)).toBeGreaterThan(0.9);
  });

  test('is all that is replaced in a URL', () => {
    const log = payloadLog(100, (_, index) => ({
      url: `/shops/x${index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}/cart`,
    }));
    expect(learn(log).source).toContain("madeUp(random, '/shops/{lower:8}/cart')");
  });

  test('never appears, wherever it is', () => {
    const word = fc.stringMatching(/^Zq[a-z]{6,12}$/);
    const place = fc.constantFrom(
      (it) => it,
      (it) => `${it}-12`,
      (it) => `Hello ${it}, welcome`,
      (it) => `https://${it}.shop.test/`,
      (it) => `https://shop.test/${it}/cart?q=${it}#${it}`,
      (it) => `/search?${it}=1`,
      (it) => [it, { [it]: it }],
    );
    fc.assert(
      fc.property(
        word,
        place,
        fc.integer({ min: 1, max: 9 }),
        fc.boolean(),
        (secret, put, users, isAlone) => {
          const log = logOf(40, (random, index) =>
            times(3, (event) => ({
              name: 'sent',
              payload: {
                value: index < users ? put(secret) : isAlone ? null : put('common'),
                numbered: put(`${index < users ? secret : 'x'}${event}${index}`),
              },
            })),
          );
          expect(outputOf(log).toLowerCase()).not.toContain(secret.toLowerCase());
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe('a made-up value', () => {
  test.each([
    [
      'an address',
      (random) => `${random.uuid().slice(0, 6)}@harbourco.test`,
      /^[a-z]{8}@example\.com$/,
    ],
    ['a UUID', (random) => random.uuid(), /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/],
    ['an order number', (random) => `ORD-${random.int(100_000, 999_999)}`, /^ORD-\d{6}$/],
    ['a hash', (random) => random.uuid().replaceAll('-', ''), /^[\da-f]{32}$/],
    ['an IP address', (random) => `198.51.100.${random.int(1, 250)}`, /^192\.0\.2\.1\d\d$/],
    [
      'a route',
      (random) => `https://shop.test/orders/${random.uuid()}/receipt?page=2`,
      /^https:\/\/shop\.test\/orders\/[\da-f-]{36}\/receipt\?page=2$/,
    ],
  ])('has the shape of %s', (_, make, shape) => {
    const log = payloadLog(100, (random) => ({ value: make(random) }));
    const values = payloadsOf(learn(log), 100).map(({ value }) => value);
    for (const value of values) expect(value).toMatch(shape);
    expect(new Set(values).size).toBeGreaterThan(50);
    expect(log.filter(({ payload }) => values.includes(payload.value))).toEqual([]);
  });

  test('stands for one common id in every event, with its share', () => {
    const pick = (random) => ({ productId: random.weighted({ 'p-4821': 3, 'p-7719': 1 }) });
    const log = logOf(1000, (random) =>
      ['view', 'buy'].map((name) => ({ name, payload: pick(random) })),
    );
    const ids = payloadsOf(learn(log)).map(({ productId }) => productId);
    const shares = [...new Set(ids)].map((id) => shareOf(ids, (one) => one === id)).sort();

    expect(ids.join()).not.toMatch(/4821|7719/);
    expect(shares).toEqual([expect.closeTo(0.25, 1), expect.closeTo(0.75, 1)]);
  });
});

test('a few common ids that are numbers get a made-up one each', () => {
  const learned = learn(payloadLog(200, (_, index) => ({ hotel_id: 10_400 + (index % 5) })));
  const ids = new Set(payloadsOf(learned).map((it) => it.hotel_id));
  expect([...ids]).toEqual(times(5, () => expect.toSatisfy((id) => id > 10_404 && id < 100_000)));
  expect(learned.source).toContain('hotel_id: /* made up */ ');
});

describe('an extreme amount', () => {
  test.each([
    ['once among many', 500, 1, 1],
    ['once among few', 10, 1, 1],
    ['often, by one user', 30, 1, 200],
    ['by a few users', 100, 9, 3],
  ])('is clipped when it is sent %s', (_, users, rich, repeats) => {
    const log = logOf(users, (random, index) => {
      const [total, refund] =
        index < rich ? [987_654.32, -876_543] : [random.int(500, 9999) / 100, -random.int(1, 50)];
      return times(index < rich ? repeats : 1, () => ({
        name: 'buy',
        payload: { total, lines: [{ refund }] },
      }));
    });
    const learned = learn(log);

    expect(learned.source).not.toMatch(/\d{6}/);
    for (const { total, lines } of payloadsOf(learned, 200)) {
      expect(total).toBeLessThan(100);
      expect(lines[0].refund).toBeGreaterThanOrEqual(-50);
    }
  });

  test('is not kept if too few users had a number there', () => {
    const log = payloadLog(30, (_, index) => ({ total: index === 0 ? 987_654 : null }));
    expect(outputOf(log)).not.toMatch(/\d{5}/);
  });
});
