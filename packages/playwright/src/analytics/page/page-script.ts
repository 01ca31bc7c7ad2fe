import type { Tracker } from '@synode/trackers';
import { isNetworkTracker, watchDataLayer } from '@synode/trackers/internal';
import { hookDataLayer } from './hook-data-layer.ts';
import { hookRequests } from './hook-requests.ts';
import { openOutbox } from './open-forwarder.ts';
import { passBotFilter } from './pass-bot-filter.ts';
import type { Outbox, PageSettings } from './protocol.ts';
import { rememberBodies } from './remember-bodies.ts';

const parts = {
  openOutbox,
  rememberBodies,
  hookRequests,
  hookDataLayer,
  passBotFilter,
  watchDataLayer,
};

/** The script for a frame whose test has ended. */
export const MUTE_SCRIPT = "window[Symbol.for('synode.analytics')]?.outbox.mute()";

/** A page that outlives its test keeps its hooks, which the next test points at itself. */
function install(settings: PageSettings, run: typeof parts): void {
  const slot = Symbol.for('synode.analytics');
  let state = Reflect.get(window, slot) as { outbox: Outbox; layers: Set<string> } | undefined;
  if (!state) {
    state = { outbox: run.openOutbox(settings), layers: new Set() };
    Reflect.defineProperty(window, slot, { value: state });
    run.hookRequests(state.outbox, run.rememberBodies());
    run.passBotFilter(state.outbox);
  }
  state.outbox.settings = settings;
  for (const layer of settings.layers) {
    if (!state.layers.has(layer)) run.hookDataLayer(state.outbox, layer, run.watchDataLayer);
    state.layers.add(layer);
  }
}

/** The script for each frame. */
export function pageScript(
  trackers: readonly Tracker[],
  token: string,
  relayUrl: string | undefined,
  browserVersion = '',
): string {
  const patterns = trackers
    .filter(isNetworkTracker)
    .flatMap(({ pattern }) => (pattern ? [{ source: pattern.source, flags: pattern.flags }] : []));
  const layers = trackers.flatMap((tracker) => (isNetworkTracker(tracker) ? [] : [tracker.global]));
  const headlessProduct = trackers.some(({ vendor }) => vendor === 'posthog')
    ? `HeadlessChrome/${browserVersion.replace(/\..*/, '')}`
    : undefined;
  const settings: PageSettings = { token, relayUrl, patterns, layers, headlessProduct };
  const functions = Object.entries(parts).map(([name, part]) => `${name}: ${String(part)}`);
  return `(${String(install)})(${JSON.stringify(settings)}, { ${functions.join(', ')} })`;
}
