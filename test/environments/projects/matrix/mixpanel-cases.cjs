// The real mixpanel-browser under jsdom. It holds each event for up to 5 seconds.
const { rejection, startEndpoint } = require('./support.cjs');

module.exports = function cases(runner, { createCollector, mixpanel, sdk, setupServer }) {
  const { afterAll, afterEach, beforeAll, clock, expect, fake, test } = runner;
  let vendor, server, collector;

  beforeAll(async () => {
    // It would get whatever the SDK sends after msw has closed.
    vendor = await startEndpoint(Array(100).fill(400));
    collector = createCollector({ trackers: [mixpanel({ hosts: [vendor.origin] })] });
    server = setupServer(...collector.handlers);
    server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' });
    sdk.init('token', { api_host: vendor.origin, app_host: vendor.origin, cdn: vendor.origin });
  });
  afterAll(() => {
    sdk.stop_batch_senders();
    server.close();
    vendor.close();
  });

  if (process.env.FORGET_AWAIT) {
    test('forgets to await', () => {
      sdk.track(`forgotten in ${runner.name}`);
      expect(collector).toHaveNoEvents();
    });
    runner.describe('with a reset after each test', () => {
      runner.beforeEach(() => collector.reset());
      afterEach(() => collector.reset());
      test('forgets to await', () => {
        sdk.track('forgotten');
        expect(collector).toHaveNoEvents();
      });
    });
    return;
  }

  afterEach(() => collector.reset());

  test('toHaveNoEvents passes while the SDK is silent', async () => {
    await expect(collector).toHaveNoEvents();
  });

  test('a held event is there after settled', async () => {
    sdk.track('settled', { total: 5 });
    expect(collector.events).toEqual([]);
    await collector.settled();
    expect(collector).toContainEvent('settled', { total: 5 }, { times: 1 });
  });

  test('waitFor waits longer than the flush delay by default', async () => {
    sdk.track('awaited');
    const waiting = collector.waitFor('awaited');
    // waitFor leaves a fake clock to the test.
    if (fake) await clock.advanceTimersByTimeAsync(5000);
    expect((await waiting).name).toBe('awaited');
  });

  test('a held event fails toHaveNoEvents', async () => {
    sdk.track('held');
    expect((await rejection(expect(collector).toHaveNoEvents())).message).toContain('held');
  });
};
