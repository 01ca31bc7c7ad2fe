import { decodeAmplitude } from '@synode/trackers/internal';
import { firstOf, objectIn, type Shape, vendorDraft } from './shape.ts';

/** The Export API's lines, and the same fields as a warehouse's columns. */
export const amplitude: Shape = {
  keys: [
    ...['event_type', 'event_time', 'event_properties', 'user_properties', 'group_properties'],
    ...['user_id', 'device_id', 'session_id', '$insert_id', 'uuid', 'library'],
  ],
  textKeys: /^event_(?:type|time)$/,
  matches: (sample) =>
    sample.has('event_type') &&
    sample.has('event_time') &&
    sample.has('amplitude_id', 'server_upload_time'),
  toDraft({ event_time, $insert_id, session_id, event_properties, ...record }) {
    for (const key of ['user_properties', 'group_properties']) {
      if (typeof record[key] === 'string') record[key] = objectIn(record[key], key);
    }
    const decoded = decodeAmplitude({
      ...record,
      insert_id: firstOf($insert_id),
      session_id: session_id === '-1' ? -1 : session_id,
      event_properties: objectIn(event_properties, 'event_properties'),
    });
    return vendorDraft('amplitude', decoded, { timestamp: event_time });
  },
};
