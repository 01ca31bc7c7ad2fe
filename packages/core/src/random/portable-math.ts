// Math.log and Math.exp may differ in the last bit between engines and their versions. These use
// only operations that IEEE 754 fixes exactly, so a seed gives the same bytes everywhere.

/** The natural logarithm of a positive, finite number. */
export function log(x: number): number {
  let exponent = 0;
  for (; x < Math.SQRT1_2; x *= 2) exponent--;
  for (; x >= Math.SQRT2; x /= 2) exponent++;
  const ratio = (x - 1) / (x + 1);
  let series = 0;
  for (let odd = 21; odd >= 1; odd -= 2) series = series * ratio * ratio + 1 / odd;
  return 2 * ratio * series + exponent * Math.LN2;
}

/** e to the power of a finite number. */
export function exp(x: number): number {
  let exponent = Math.round(x / Math.LN2);
  const rest = x - exponent * Math.LN2;
  let result = 1;
  for (let term = 14; term >= 1; term--) result = 1 + (result * rest) / term;
  for (; exponent > 0; exponent--) result *= 2;
  for (; exponent < 0; exponent++) result /= 2;
  return result;
}
