const { newTracker, trackSelfDescribingEvent } = window.snowplowBrowserTracking;

// The collector is the shop's own server, so nothing leaves the machine.
newTracker('shop', location.origin, { appId: 'fieldhouse' });

export function track(name, data) {
  trackSelfDescribingEvent({ event: { schema: `iglu:test.shop/${name}/jsonschema/1-0-0`, data } });
}
