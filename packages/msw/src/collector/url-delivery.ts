import type { Event } from '@synode/core';
import { messageOf } from '@synode/core/internal';
import { readEvents } from './read-events.ts';
import type { Delivery } from './receive.ts';
import type { Recording } from './recording.ts';
import type { Screen } from './screen.ts';

/** Reads a request to the collector's own URL. */
export async function urlDelivery(
  request: Request,
  recording: Recording,
  screen: Screen,
): Promise<Delivery> {
  try {
    const events = await readEvents(request);
    return { events, canFail: true, accept: () => accept(events, recording, screen) };
  } catch (error) {
    const reason = `The collector could not read the request: ${messageOf(error)}`;
    const refuse = (): Promise<Response> => {
      recording.rejected.push({ reason, event: undefined, issues: [] });
      return Promise.resolve(Response.json({ error: reason }, { status: 400 }));
    };
    return { events: [], canFail: true, accept: refuse };
  }
}

async function accept(events: Event[], recording: Recording, screen: Screen): Promise<Response> {
  const { kept, rejected, refused } = await screen(events);
  for (const rejection of rejected) recording.rejected.push(rejection);
  // A sender takes a 4xx to mean that none of the batch arrived, so none may stay.
  if (refused) return Response.json({ error: rejected[0]?.reason }, { status: 422 });

  for (const event of kept) {
    (recording.ids.has(event.id) ? recording.duplicates : recording.events).push(event);
    recording.ids.add(event.id);
  }
  return Response.json({ accepted: kept.length, rejected: events.length - kept.length });
}
