import type { EventFields } from '@synode/core';
import { checkOptions, checkValue, rules } from '@synode/core/internal/diagnostics';
import { checkFields } from '@synode/core/internal/events';
import { sourceRule } from '../bytes/sources.ts';
import { TABLE_OPTIONS, type TableOptions } from '../rows/read-rows.ts';
import type { DateOrder } from '../values/date-text.ts';
import { wallClock, type WallClock } from '../values/wall-clock.ts';

/** The options of `readEvents` and `streamEvents`. */
export interface ReadEventsOptions extends TableOptions {
  /** Where a row keeps each field: a column, a dotted path, or a function of the row. The rest are recognised. */
  fields?: EventFields;
  /** The zone of times that have none, such as `'Europe/Paris'`. Default: `'UTC'`. */
  timeZone?: string;
  /** How to read a date such as 03/04/2026. Default: as the file's other dates show. */
  dateOrder?: DateOrder;
}

/** Checked options. */
export interface Settings extends ReadEventsOptions {
  readonly fields: EventFields;
  readonly clock: WallClock | undefined;
}

const SHAPE = {
  fields: rules.object,
  timeZone: rules.text,
  dateOrder: rules.oneOf('dmy', 'mdy'),
  ...TABLE_OPTIONS,
};

/** Checks the arguments of `readEvents` or `streamEvents`. */
export function settingsOf(owner: string, source: unknown, options: ReadEventsOptions): Settings {
  checkValue(`${owner}: the source`, source, sourceRule);
  checkOptions(owner, options, SHAPE);
  const { fields = {}, timeZone } = options;
  checkFields(owner, fields);
  return {
    ...options,
    fields,
    clock: timeZone === undefined ? undefined : wallClock(owner, timeZone),
  };
}
