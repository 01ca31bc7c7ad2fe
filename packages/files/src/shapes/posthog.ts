import { decodePostHog } from '@synode/trackers/internal';
import { firstOf, objectIn, type Shape, vendorDraft } from './shape.ts';

/** The events API, and a batch export to files or a warehouse. */
export const posthog: Shape = {
  keys: ['event', 'distinct_id', 'timestamp', 'properties', 'uuid', 'id'],
  textKeys: /^(?:event|timestamp)$/,
  matches: (sample) => sample.has('event') && sample.has('distinct_id') && sample.has('properties'),
  toDraft({ id, uuid, timestamp, ...record }) {
    const properties = objectIn(record.properties, 'properties');
    const decoded = decodePostHog({ ...record, uuid: firstOf(uuid, id), properties });
    return vendorDraft('posthog', decoded, {
      userId: firstOf(record.distinct_id, decoded.userId),
      timestamp: firstOf(timestamp, decoded.timestamp),
    });
  },
};
