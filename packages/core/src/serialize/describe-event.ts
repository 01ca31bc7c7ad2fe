import { show } from '../errors/show.ts';
import type { Event } from '../event.ts';

/** Names an event in a message, closely enough to find it again. */
export function describeEvent({ name, id, userId }: Event): string {
  return `event ${show(name)} (id ${show(id)}, user ${show(userId)})`;
}
