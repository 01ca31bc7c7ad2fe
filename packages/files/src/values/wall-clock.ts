import { DAY, zoneOffsets } from '@synode/core/internal/utils';

/** Turns what a clock shows, read as if it were UTC, into the moment. `onChange` is told of a guess. */
export type WallClock = (shown: number, onChange: () => void) => number;

const CACHED_DAYS = 4096;

/** The clock of a time zone. Where it shows a time twice or never, the offset before the change counts. */
export function wallClock(owner: string, timeZone: string): WallClock {
  const offsetAt = zoneOffsets(owner, timeZone);
  const offsetsByDay = new Map<number, [before: number, after: number]>();
  return (shown, onChange) => {
    const day = Math.floor(shown / DAY);
    let offsets = offsetsByDay.get(day);
    if (!offsets) {
      if (offsetsByDay.size === CACHED_DAYS) offsetsByDay.clear();
      offsetsByDay.set(day, (offsets = [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)]));
    }
    const [before, after] = offsets;
    if (before === after) return shown - before;
    const [only, second] = offsets.filter((offset) => offsetAt(shown - offset) === offset);
    if (only === undefined || second !== undefined) onChange();
    return shown - (only ?? before);
  };
}
