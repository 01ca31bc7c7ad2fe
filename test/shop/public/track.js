const { newTracker, trackSelfDescribingEvent } = window.snowplowBrowserTracking;

// The collector is the shop's own server, so nothing leaves the machine.
newTracker('shop', location.origin, { appId: 'fieldhouse' });

let isAllowed = true;

export function allowTracking(allowed) {
  isAllowed = allowed;
}

export function track(name, data) {
  if (!isAllowed) return;
  trackSelfDescribingEvent({ event: { schema: `iglu:test.shop/${name}/jsonschema/1-0-0`, data } });
}
