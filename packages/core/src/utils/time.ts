export const DAY = 86_400_000;

/** Where the clock of a seeded run starts when it is given no date. */
export const SEEDED_START = Date.UTC(2026, 0, 1);

/** The last moment that a Date can hold. */
export const END_OF_TIME = 8.64e15;

/** `setTimeout` fires at once when it is given more milliseconds than this. */
export const LONGEST_TIMER = 2 ** 31 - 1;
