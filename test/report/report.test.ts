import { expect as expectPage } from '@playwright/test';
import { collect, defineJourney } from '@synode/core';
import { billing, shop } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { renderTestReport } from '@synode/testing/internal-report';
import { describe, expect, test } from 'vitest';
import { denseJourney } from './dense-journey.js';
import { page, useOfflinePage } from './offline-page.ts';

const see = expectPage.configure({ timeout: 60_000 });
const options = { journeys: shop.journeys, eventSchema: shop.schemas };
const events = collect(shop.journeys, { users: 600, seed: 1 });
const usersWith = (name: string) =>
  new Set(events.filter((event) => event.name === name).map(({ userId }) => userId));

useOfflinePage();

const open = (...args: Parameters<typeof renderReport>) => page.setContent(renderReport(...args));
const part = (name: string) => page.getByRole('region', { name, exact: true });
const usersHeading = () => part('Users').locator('header');
const step = (name: string) => page.locator('.step', { hasText: name });

test('shows the totals, a funnel for each journey and every event in the chart', async () => {
  await open(events, options);

  const total = events.length.toLocaleString('en');
  await see(page.locator('.figure')).toHaveText([
    `${total} events`,
    '600 users',
    `${new Set(events.map(({ sessionId }) => sessionId)).size.toLocaleString('en')} sessions`,
    `0 invalid of ${total} checked`,
  ]);
  await see(part('Schema failures')).toHaveCount(0);
  await see(step('purchase').locator('.reached')).toHaveText(`${usersWith('purchase').size}`);

  await part('Funnel').getByRole('button', { name: 'search', exact: true }).click();
  await see(page.locator('.step .name')).toHaveText(['page_view', 'search', 'product_view']);
  await see(step('search').locator('.reached')).toHaveText(`${usersWith('search').size}`);

  const titles = await page.locator('.bar').evaluateAll((bars) => bars.map((bar) => bar.title));
  const counts = titles.map((title) => Number(/: ([\d,]+) event/.exec(title)![1].replace(',', '')));
  expect(counts.reduce((sum, count) => sum + count)).toBe(events.length);
});

test("shows a user's timeline in UTC, and a payload in full on a click", async () => {
  const order = events.findLast((event) => event.name === 'purchase')!;
  const path = events.filter(({ userId }) => userId === order.userId);
  await open(events, options);

  await page.getByRole('searchbox').fill(order.payload.orderId.toUpperCase());

  await see(usersHeading()).toContainText('1 of 600');
  await see(page.locator('.event .name')).toHaveText(path.map(({ name }) => name));
  await see(page.locator('.event .when')).toHaveText(
    path.map(({ timestamp }) => timestamp.toISOString().slice(11, 19)),
  );
  await page.locator('.event.marked summary').click();
  await see(page.locator('pre')).toContainText(`total: ${order.payload.total},`);
  await see(page.locator('pre')).toContainText(`productId: "${order.payload.items[0].productId}"`);
});

test('a click on a drop-off, a name or a bar lists those users, until it is cleared', async () => {
  await open(events, options);

  await step('purchase').locator('.lost').click();
  const lost = usersWith('begin_checkout').size - usersWith('purchase').size;
  await see(usersHeading()).toContainText(`${lost} of 600`);
  await see(page.locator('.event .name').last()).toHaveText(/begin_checkout|payment_failed/);

  await part('Events over time').getByRole('button', { name: 'payment_failed' }).click();
  await see(usersHeading()).toContainText(`${usersWith('payment_failed').size} of 600`);

  await page.locator('.bar').last().click();
  const last = events.reduce((a, b) => (a.timestamp > b.timestamp ? a : b));
  await see(page.locator('.user', { hasText: last.userId })).toBeVisible();

  await page.getByTitle('Show all users').click();
  await see(usersHeading()).toContainText('600 of 600');
  await page.locator('.user-list .more').click();
  await see(page.locator('.user')).toHaveCount(100);
});

test('marks a schema failure in the summary, the chart and the timeline', async () => {
  const bad = events.findLast((event) => event.name === 'purchase')!;
  const items = [{ ...bad.payload.items[0], price: '12' }];
  await open(
    events.map((event) => (event === bad ? { ...bad, payload: { ...bad.payload, items } } : event)),
    options,
  );

  await see(page.locator('.figure.bad')).toContainText('1 invalid');
  await see(page.locator('.failure')).toHaveText(/purchase.*items\[\]\.price.*got "12".*1 event/);
  await see(page.locator('.bar.invalid')).toHaveCount(1);
  await see(page.locator('.user').first()).toContainText(bad.userId);
  await see(page.locator('.event.invalid')).toHaveText(/purchase.*items\[0\]\.price/);
});

test('a schema that covers no event does not read as a pass', async () => {
  await open([{ name: 'other' }], { eventSchema: shop.schemas });

  await see(page.locator('.figure').last()).toHaveText('– no event has a schema');
});

test.each([
  '</script><b data-markup>bold</b>',
  '<!--<script>',
  '"><b data-markup title=\'&amp; $& $` \\ \u2028 🙂',
  '__proto__',
  'constructor',
])('text stays text, wherever it is: %s', async (text) => {
  const validate = () => ({ issues: [{ message: text, path: [text] }] });
  const event = { id: text, name: text, userId: text, sessionId: text, vendor: text };
  await open([{ ...event, timestamp: new Date(0), payload: { [text]: text } }], {
    journeys: [text, 'other'].map((id) => defineJourney({ id, steps: [{ event: text }] })),
    eventSchema: { '~standard': { version: 1, vendor: 'test', validate } },
  });
  await page.locator('.failure').click();
  await page.locator('summary').click();
  await see(page.locator('pre')).toBeVisible();

  const places =
    '.tabs button, .step .name, .legend .name, .failure .issue, .chip, .user code, .divider, ' +
    '.event .name, .event .tag, .event .issue, pre, .facts';
  for (const place of places.split(', ')) {
    const shown = place === 'pre' ? JSON.stringify(text) : text;
    expect(await page.locator(place).first().textContent(), place).toContain(shown);
  }
  await see(page.locator('[data-markup]')).toHaveCount(0);
  await see(page.locator('script')).toHaveCount(2);
});

test('stray spaces show, and right-to-left text reorders nothing around it', async () => {
  const payload = { 'order id': 'a  b', city: 'חיפה', עיר: 1, flip: '\u202e', last: 2 };
  await open([{ name: 'purchase ', payload }, { name: 'add  item' }]);

  expect(await page.locator('.event .name').allInnerTexts()).toEqual(['"purchase "', 'add  item']);
  const line = page.locator('.event code').first();
  expect(await line.innerText()).toContain('{ "order id": "a  b", city: ');
  const lefts = await line
    .locator('.text, .scalar')
    .evaluateAll((all) => all.map((it) => it.offsetLeft));
  expect(lefts).toHaveLength(5);
  expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
});

test('the search finds text with quotes and backslashes', async () => {
  const query = '27" C:\\shop';
  await open(
    ['other', query].map((text) => ({ name: 'e', userId: text.length, payload: { text } })),
  );

  await page.getByRole('searchbox').fill(query);

  await see(usersHeading()).toContainText('1 of 2');
});

test('shows captured events that lack ids, times or a payload', async () => {
  await open({
    events: [
      { name: 'page', vendor: 'segment', payload: { width: NaN } },
      { name: 'ping' },
      { name: 'list', userId: 7, timestamp: 'yesterday', payload: [1, null] },
    ],
  });

  await see(page.locator('.figure')).toHaveText(['3 events', '2 users']);
  await see(part('Events over time')).toContainText('No event has a timestamp');
  await see(page.locator('.user code')).toHaveText(['no user id', '7']);
  await see(page.locator('.event code')).toHaveText(['segment{ width: NaN }', 'undefined']);
});

test('draws a chart of any span of time', async () => {
  for (const times of [[0], [0, 1], [-7.9e15, 7.9e15], [0, 8.64e15]]) {
    await open(times.map((timestamp) => ({ name: 'e', timestamp })));
    await see(page.locator('.ticks span').first()).toBeVisible();
  }
});

test('says so when there are no events', async () => {
  await open([], options);

  await see(page.getByText('There are no events to show.')).toBeVisible();
});

test('fits a phone, and follows its dark mode', async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  const long = 'long'.repeat(100);
  await open([{ ...events[0], name: long, userId: long, payload: { long } }, ...events], options);
  await page.locator('summary').first().click();
  const colors = () =>
    page.evaluate(() =>
      [getComputedStyle(document.body)].flatMap((it) => [it.color, it.backgroundColor]),
    );
  const brightness = async () => (await colors()).map((rgb) => Number(/\d+/.exec(rgb)) > 128);

  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await brightness()).toEqual([false, true]);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await brightness()).toEqual([true, false]);
});

test('of 100,000 events it draws one page, open at the failure, with the rest a click away', async () => {
  const many = Array.from({ length: 100_000 }, (_, index) => ({
    name: 'search',
    userId: index < 60_000 ? 'busy' : `user-${index}`,
    timestamp: index * 1_000,
    payload: { query: `q${index}`, results: index === 54_321 ? -1 : 0 },
  }));
  await open(many, options);

  await see(page.locator('.figure').first()).toHaveText('100,000 events');
  expect(await page.locator('*').count()).toBeLessThan(5_000);
  await part('Users').scrollIntoViewIfNeeded();
  await see(page.locator('.event.invalid')).toBeInViewport();
  await see(page.locator('.event.invalid')).toContainText('q54321');

  await page.getByRole('button', { name: 'Show earlier (54,200 left)' }).click();
  await page.getByRole('button', { name: 'Show more (5,600 left)' }).click();
  const queries = await page.locator('.event .text').allTextContents();
  expect(queries).toEqual(many.slice(54_000, 54_600).map(({ payload }) => `"${payload.query}"`));
});

test('one user gets a timeline, and a funnel only of a journey that is given', async () => {
  const own = events.filter(({ userId }) => userId === events[0].userId);
  await open(own);
  await see(part('Timeline').locator('.event')).toHaveCount(own.length);
  await see(part('Funnel')).toHaveCount(0);

  await open(own, options);
  await see(part('Funnel')).toBeVisible();
});

test("shows a captured event's page and context, and searches them", async () => {
  const captured = { name: 'view', page: { path: '/cart' }, context: { locale: 'nl-BE' } };
  await open([{ name: 'other' }, captured]);

  await page.getByRole('searchbox').fill('nl-be');
  await page.locator('.event.marked summary').click();

  await see(page.locator('pre.page')).toContainText('path: "/cart"');
  await see(page.locator('pre.context')).toContainText('locale: "nl-BE"');
});

describe("a failed test's report", () => {
  const openFailed = (list, ...failures) =>
    page.setContent(
      renderTestReport(list, {
        ...options,
        title: 'cart › adds',
        location: 'cart.spec.ts',
        failures,
      }),
    );
  const searches = (length: number, userOf: (row: number) => string) =>
    Array.from({ length }, (_, row) => ({
      name: 'search',
      userId: userOf(row),
      timestamp: -row,
      payload: { query: `q${row}`, results: 0 },
    }));

  test('opens on the message and its event, in the order checked, with no funnel of one user', async () => {
    const list = searches(500, () => 'ann');
    const message = 'toContainEvent: see events[321]\n\n  and events[2], but not events[500]';
    await openFailed(list, { message, marked: [list[321]] });

    await see(page).toHaveTitle(/^cart › adds/);
    await see(page.locator('h1')).toHaveText('cart › adds');
    expect(await part('Failure').locator('summary, pre').allTextContents()).toEqual(
      message.split('\n\n'),
    );
    await see(part('Failure')).toBeInViewport();
    await see(page.locator('.event.failed')).toHaveText(/^\[321\].*"q321"/);
    await see(page.locator('.event.failed')).toBeInViewport();
    await see(part('Funnel')).toHaveCount(0);

    await see(part('Failure').locator('details button')).toHaveText(['events[321]', 'events[2]']);
    await page.getByRole('button', { name: 'events[2]' }).click();
    await see(page.locator('.event.marked')).toHaveText(/^\[2\].*"q2"/);
    await see(page.locator('.event.marked')).toBeInViewport();
  });

  test("shows a few users' events as one timeline, and says which failure marks which", async () => {
    const list = searches(4, (row) => `user ${row % 2}`);
    await openFailed(
      list,
      { message: 'a', marked: [list[1]] },
      { message: 'b', marked: [list[1], list[2]] },
    );

    await see(page.locator('.event .row')).toHaveText(['[0]', '[1]', '[2]', '[3]']);
    await see(page.locator('.event .badge')).toHaveText(['failure 1, 2', 'failure 2']);
    await page.locator('.user', { hasText: 'user 1' }).click();
    await see(page.locator('.event .row')).toHaveText(['[1]', '[3]']);
  });

  test('of many users opens on the one who failed', async () => {
    const list = searches(1_000, (row) => `user ${row % 100}`);
    await openFailed(list, { message: 'a', marked: [list[777]] });

    await see(page.locator('.timeline h3')).toHaveText('User user 77');
    await see(page.locator('.event.failed')).toBeInViewport();
    await see(part('Funnel')).toBeVisible();
  });

  test('keeps text as text, and fits a phone', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    const text = `</script></title><b data-markup>${'long'.repeat(50)}`;
    const list = [{ name: 'e', page: { text }, context: { text } }];
    const failures = [{ message: `${text}\n${text}`, marked: list }];
    await page.setContent(renderTestReport(list, { title: text, location: text, failures }));
    await page.locator('.event summary').click();

    for (const place of [
      'h1',
      '.title .muted',
      '.headline',
      '.assertion pre',
      'pre.page',
      'pre.context',
    ]) {
      await see(page.locator(place)).toContainText(text);
    }
    await see(page.locator('[data-markup]')).toHaveCount(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});

describe('a journey with a state machine', () => {
  const { journeys } = billing;
  const sent = collect(journeys, { users: 150, seed: 1 });
  const dense = denseJourney({ states: 200, names: 60 });
  const denseEvents = collect(dense, { users: 200, seed: 1 });

  const group = (name: string) => part('Flow').getByRole('group', { name, exact: true });
  const button = (name: RegExp) => group('Diagram').getByRole('button', { name });
  const plural = (count: number, noun: string) =>
    `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
  const loopOf = (id: string, names: string[]) =>
    defineJourney({
      id,
      steps: [
        {
          start: 's',
          states: { s: { steps: names.map((event) => ({ event })), next: [{ to: 's' }, {}] } },
        },
      ],
    });

  function peopleIn(list) {
    const people = new Map();
    for (const event of list) {
      const id = event.anonymousId ?? event.userId;
      people.set(id, [...(people.get(id) ?? []), event]);
    }
    return [...people.values()];
  }
  const landingOn = (path: string) =>
    peopleIn(sent).filter(([{ payload }]) => payload.path === path);

  /** The times and users of each event, or of each transition. */
  function countsOf(people, kind: 'events' | 'transitions') {
    const counts = new Map<string, { times: number; users: Set<unknown> }>();
    for (const person of people) {
      const names = person.map(({ name }) => name);
      const pairs = [...names, 'End'].map(
        (name, index) => `${names[index - 1] ?? 'Start'} to ${name}`,
      );
      for (const key of kind === 'events' ? names : pairs) {
        const { times, users } = counts.get(key) ?? { times: 0, users: new Set() };
        counts.set(key, { times: times + 1, users: users.add(person) });
      }
    }
    return [...counts].map(([key, { times, users }]) => ({
      name: `${key}: ${plural(times, kind === 'events' ? 'event' : 'time')}, ${plural(users.size, 'user')}`,
      key,
      times: times.toLocaleString('en'),
      users: users.size.toLocaleString('en'),
    }));
  }

  /** The text of each button, by its accessible name. */
  const shown = async (selector: string) =>
    Object.fromEntries(
      await page
        .locator(selector)
        .evaluateAll((all) => all.map((it) => [it.ariaLabel, it.innerText.replace(/\s+/g, ' ')])),
    );
  const textBy = (counts, text) => Object.fromEntries(counts.map((it) => [it.name, text(it)]));

  test.each([
    ['subscription', '/pricing'],
    ['teamwork', '/invite'],
  ])('is drawn with the counts of its events, and has no funnel: %s', async (id, path) => {
    const people = landingOn(path);
    await open(sent, { journeys });
    await part('Flow').getByRole('button', { name: id, exact: true }).click();

    expect(await shown('.edge button')).toEqual(
      textBy(countsOf(people, 'transitions'), ({ times }) => times),
    );
    expect(await shown('.node:not(.terminal)')).toEqual(
      textBy(
        countsOf(people, 'events'),
        ({ key, times, users }) => `${key} ${times} events ${users} users`,
      ),
    );
    await see(page.locator('.terminal')).toHaveText(
      ['Start', 'End'].map((end) => `${end}${people.length} users`),
    );
    await see(page.locator('.omitted')).toBeEmpty();
    await see(part('Funnel')).toHaveCount(0);

    await page.locator('.sharing button').click();
    await see(usersHeading()).toContainText(`${150 - people.length} of 150`);
  });

  test('lists the users of a node, a count or a line, by mouse or keyboard', async () => {
    const idsWith = (names: string) =>
      peopleIn(sent)
        .filter((person) =>
          person
            .map(({ name }) => name)
            .join()
            .includes(names),
        )
        .map((person) => person.at(-1).userId);
    const listed = page.locator('.user code');
    await open(sent, { journeys });

    await button(/^invoice_failed:/).click();
    await see(listed).toHaveText(idsWith('invoice_failed'));

    await button(/^invoice_failed to invoice_paid:/).press('Enter');
    await see(listed).toHaveText(idsWith('invoice_failed,invoice_paid'));
    await see(page.locator('.chip')).toHaveText('went from invoice_failed to invoice_paid');
    await see(page.locator('.marked .name').first()).toHaveText('invoice_failed');
    await see(page.locator('.marked .name').nth(1)).toHaveText('invoice_paid');

    const line = page.locator('.edge[title^="trial_started to subscription_cancelled"] .line');
    await group('Diagram').scrollIntoViewIfNeeded();
    const { x, y, width, height } = await line.evaluate((it) =>
      it.getBoundingClientRect().toJSON(),
    );
    await page.mouse.click(x + width, y + height / 2);
    await see(listed).toHaveText(idsWith('trial_started,subscription_cancelled'));
  });

  test('leaves the other journeys their funnels, and is drawn for one user or none', async () => {
    const both = [shop.journeys.search, loopOf('loop', ['ping'])];
    await open(events, { journeys: both });
    await see(page.locator('.step .name')).toHaveText(['page_view', 'search', 'product_view']);
    await see(part('Flow')).toContainText('No user takes this journey.');

    const list = [{ name: 'ping' }, { name: 'ping' }];
    await page.setContent(
      renderTestReport(list, { journeys: both, title: '', location: '', failures: [] }),
    );
    await see(button(/^ping to ping: 1 time, 1 user$/)).toBeVisible();
  });

  test('says what a large diagram leaves out, and has every count in the tables', async () => {
    const people = peopleIn(denseEvents);
    const transitions = countsOf(people, 'transitions');
    await open(denseEvents, { journeys: dense });

    await see(page.locator('.node:not(.terminal)')).toHaveCount(14);
    await see(page.locator('.edge')).toHaveCount(32);
    await see(page.locator('.omitted')).toContainText(
      `14 of 60 events and 32 of ${plural(transitions.length, 'transition')}`,
    );
    await part('Flow').evaluate((flow) => {
      for (let more; (more = flow.querySelector('.more'));) more.click();
    });
    expect(await shown('.transitions button')).toEqual(
      textBy(
        transitions,
        ({ key, times, users }) => `${key.replace(' to ', ' ')} ${times} ${users}`,
      ),
    );
    const named = countsOf(people, 'events');
    expect(await shown('.events button:enabled')).toEqual(
      textBy(named, ({ key, times, users }) => `${key} ${times} ${users}`),
    );

    const drawn = await shown('.node');
    const { key } = named.find(({ name }) => !(name in drawn))!;
    await page.getByLabel('Transitions to show').selectOption(`To and from ${key}`);
    await see(button(new RegExp(`^${key}:`))).toBeVisible();
    const own = transitions.filter((it) => it.key.includes(key)).map(({ name }) => name);
    expect(own).toEqual(expect.arrayContaining(Object.keys(await shown('.edge button'))));
  });

  test.each([
    ['billing', sent, journeys],
    ['a large machine', denseEvents, dense],
  ])('covers no count or node, also when the window narrows: %s', async (_, list, journeys) => {
    await open(list, { journeys });
    for (const width of [1200, 375, 320]) {
      await page.setViewportSize({ width, height: 700 });
      await see.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      const { count, covered } = await group('Diagram').evaluate((diagram) => {
        const boxes = [...diagram.querySelectorAll('button')].map((it) =>
          it.getBoundingClientRect(),
        );
        const meet = (a, b) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        return {
          count: boxes.length,
          covered: boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b))).length,
        };
      });
      expect(count).toBeGreaterThan(15);
      expect(covered).toBe(0);
    }
  });

  test.each([
    '</script><b data-markup>bold</b>',
    '"><b data-markup title=\'&amp; $&',
    '__proto__',
    'End',
    'long'.repeat(100),
  ])('keeps text as text, and fits a phone: %#', async (text) => {
    await page.setViewportSize({ width: 360, height: 700 });
    const event = { name: text, userId: 'u', groupId: text, anonymousId: text };
    await open([event, event], { journeys: ['other', text].map((id) => loopOf(id, [text])) });
    await page.locator('.edge.self button').click();

    const places =
      '.sharing, .node:not(.terminal), option + option, .transitions button, .events button, .chip, .ids';
    for (const place of places.split(', ')) {
      expect(await page.locator(place).first().textContent(), place).toContain(text);
    }
    await see(page.locator('.edge')).toHaveCount(3);
    await see(page.locator('[data-markup]')).toHaveCount(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("shows a user's group and anonymous id, and the search finds both", async () => {
    const { userId, groupId, anonymousId } = sent.findLast(({ name }) => name === 'signed_in')!;
    const members = peopleIn(sent).filter(([first]) => first.groupId === groupId);
    await open(sent, { journeys });

    await page.getByRole('searchbox').fill(groupId);
    await see(page.locator('.user code')).toHaveText(members.map((person) => person.at(-1).userId));

    await page.getByRole('searchbox').fill(anonymousId);
    await see(page.locator('.user code')).toHaveText([userId]);
    await see(page.locator('.ids span')).toHaveText([
      `group ${groupId}`,
      `anonymous id ${anonymousId}`,
    ]);
    await page.locator('.event summary').first().click();
    await see(page.locator('.facts')).toContainText(
      `group ${groupId} · anonymous id ${anonymousId}`,
    );
  });
});
