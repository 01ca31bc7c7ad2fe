import { SynodeError } from '../synode-error.ts';
import { show } from './format.ts';
import { DAY } from './time.ts';

/** Returns how many milliseconds a zone's clocks are ahead of UTC at a moment. */
export function zoneOffsets(owner: string, timeZone: string): (time: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch (cause) {
    throw new SynodeError(
      `${owner}: timeZone must be an IANA name such as 'Europe/Paris', but got ${show(timeZone)}.`,
      { cause },
    );
  }

  function lookUp(time: number): number {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+−-])(\d+):(\d+)/.exec(format.format(time)) ?? [];
    return (sign === '+' ? 60_000 : -60_000) * (Number(hours) * 60 + Number(minutes));
  }

  // Intl is slow, so it is asked about each moment only on a day when the clocks change.
  let day = NaN;
  let allDay: number | undefined;
  return (time) => {
    if (Math.floor(time / DAY) !== day) {
      day = Math.floor(time / DAY);
      const atMidnight = lookUp(day * DAY);
      allDay = atMidnight === lookUp((day + 1) * DAY - 1) ? atMidnight : undefined;
    }
    return allDay ?? lookUp(time);
  };
}
