import { warnIgnored } from '../options/warn.ts';
import type { Call, RunOptions } from './options.ts';

/** Warns of each option that the others leave with no effect. */
export function warnOfIgnoredOptions(call: Call, options: RunOptions): void {
  const { users, debug, faults, traffic } = options;
  warnIgnored(call, options, [
    [
      'spawnRate',
      users !== Infinity,
      'unless users is Infinity. To spread a fixed number of users, pass startDate and endDate.',
    ],
    ['telemetryPath', !debug, 'without debug: true. Add that, or remove it.'],
    ['onFault', !faults, 'without faults. Add some, or remove it.'],
    [
      'traffic',
      !traffic?.hours && !traffic?.weekdays,
      'without hours or weekdays, since every moment then has one weight. Add either, or remove it.',
    ],
  ]);
}
