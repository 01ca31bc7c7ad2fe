import { type DataLayerWatcher, watchDataLayer } from '../page/watch-data-layer.ts';
import { isNetworkTracker, type Tracker } from '../tracker/tracker.ts';
import { DataLayerReader } from '../vendors/data-layer.ts';
import { Capture } from './capture.ts';

/**
 * Passes what is pushed to the trackers' data layers in this realm, from now on, to the current
 * capture.
 */
export function watchDataLayers(
  trackers: readonly Tracker[],
  current: () => Capture,
): DataLayerWatcher[] {
  return trackers.flatMap((tracker) => {
    if (isNetworkTracker(tracker)) return [];
    const reader = new DataLayerReader(tracker);
    let isWatching = false;
    const report = (json: string): void => {
      const url = (globalThis as { location?: Location }).location?.href ?? '';
      // Earlier entries are an earlier test's, but their settings, such as a user id, still apply.
      if (isWatching) current().acceptEntry(reader, json, { vendor: tracker.vendor, url });
      else reader.read(json);
    };
    const watcher = watchDataLayer(tracker.global, report, { existing: true });
    isWatching = true;
    return watcher;
  });
}
