import { isRecord } from '@synode/core/internal/utils';
import { decodeMixpanel, defined, type Fields, textOf } from '@synode/trackers/internal';
import { type Draft, objectIn, type Shape, vendorDraft } from './shape.ts';

/** An export's `distinct_id` is the user that Mixpanel has settled on. */
function draftOf(event: unknown, properties: Fields, envelope: Fields): Draft {
  const decoded = decodeMixpanel({ ...envelope, event, properties });
  return vendorDraft('mixpanel', decoded, {
    userId: properties.distinct_id,
    timestamp: properties.time,
  });
}

/** The raw export, whose time and user are among the properties. */
export const mixpanelExport: Shape = {
  keys: ['event', 'properties'],
  textKeys: /^event$/,
  matches: (sample) =>
    sample.has('event') &&
    !sample.has('timestamp', 'time', 'user_id', 'distinct_id') &&
    sample
      .valuesOf('properties')
      .some((it) => (isRecord(it) ? 'time' in it : textOf(it)?.includes('"time"'))),
  toDraft: ({ event, properties, ...envelope }) =>
    draftOf(event, objectIn(properties, 'properties'), envelope),
};

/** Fivetran's table, which has a column for each default property, without its dollar sign. */
export const mixpanelWarehouse: Shape = {
  keys: [
    'name',
    'time',
    'distinct_id',
    'properties',
    'insert_id',
    'device_id',
    'current_url',
    'referrer',
    'mp_lib',
  ],
  textKeys: /^(?:name|time)$/,
  matches: (sample) =>
    sample.has('name') && sample.has('distinct_id') && sample.has('mp_processing_time_ms'),
  toDraft(record) {
    const { name, time, distinct_id, properties, mp_lib, ...rest } = record;
    const { insert_id, device_id, current_url, referrer, ...envelope } = rest;
    const defaults = defined({
      ...{ time, distinct_id, mp_lib, $insert_id: insert_id, $device_id: device_id },
      ...{ $current_url: current_url, $referrer: referrer },
    });
    return draftOf(name, { ...objectIn(properties, 'properties'), ...defaults }, envelope);
  },
};
