import type { NetworkTracker } from '@synode/trackers';
import type { Delivery } from './receive.ts';
import type { Recording } from './recording.ts';
import type { Screen } from './screen.ts';

/** Reads a request from a vendor's SDK. It gets the vendor's answer, whatever the schema says. */
export async function trackerDelivery(
  request: Request,
  recording: Recording,
  screen: Screen,
  tracker: NetworkTracker,
): Promise<Delivery> {
  // Only a look: once `capture` has received events, it takes their retry for a resend.
  const carried = await tracker.decode(request).catch(() => []);
  return {
    events: carried,
    canFail: carried.length > 0,
    async accept() {
      const { response, events, resent, error } = await recording.capture.receive(tracker, request);
      if (error) {
        recording.error ??= error;
        recording.rejected.push({ reason: error.message, event: undefined, issues: [] });
      }
      const { kept, rejected } = await screen(events);
      for (const rejection of rejected) recording.rejected.push(rejection);
      for (const event of kept) recording.events.push(event);
      for (const event of resent) recording.duplicates.push(event);
      return response;
    },
  };
}
