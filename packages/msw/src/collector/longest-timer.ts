/** `setTimeout` fires at once when given more. */
export const LONGEST_TIMER = 2 ** 31 - 1;
