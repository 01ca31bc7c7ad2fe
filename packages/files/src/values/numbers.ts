export type DecimalMark = '.' | ',';

/** Spaces that do not break, and apostrophes, group thousands with either mark. */
const formOf = (mark: string, group: string): RegExp =>
  new RegExp(
    `^[+-]?(?:\\d+|[1-9]\\d{0,2}(?:[${group}\\u00a0\\u202f'’]\\d{3})+|[1-9]\\d{0,2}(?: \\d{3})+(?=[${mark}])|(?=[${mark}]))` +
      `(?:[${mark}]\\d+)?(?:e[+-]?\\d{1,3})?$`,
    'i',
  );
const FORMS = { '.': formOf('.', ','), ',': formOf(',', '.') };

/** Digits that a number would change: a leading zero, a phone number, or more than it can hold. */
const CODE = /^(?:0\d+|\+\d{7,}|-?\d{16,}|(?=.{19})\d{6,}\.\d+)$/;

/** Whether the text looks like a number, and must stay text. */
export const isCode = (text: string): boolean => CODE.test(text);

/** The number that a cell is with this decimal mark, if it is one. */
export function numberIn(cell: string, mark: DecimalMark): number | undefined {
  const text = cell
    .replace(/[\uff0c-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^\u2212/, '-')
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
  if (!FORMS[mark].test(text)) return undefined;
  const number = Number(
    text.replace(mark === '.' ? /[^\d.e+-]/gi : /[^\d,e+-]/gi, '').replace(',', '.'),
  );
  return Number.isFinite(number) ? number : undefined;
}

/** The decimal mark that a number must have been written with, or `'either'`, or nothing for other text. */
export function markOf(cell: string): DecimalMark | 'either' | undefined {
  const [withPoint, withComma] = [numberIn(cell, '.'), numberIn(cell, ',')];
  if (withComma === undefined) return withPoint === undefined ? undefined : '.';
  // Points alone, as in 192.168.100.200, are no sign of a number.
  if (withPoint === undefined) return cell.includes(',') ? ',' : undefined;
  return 'either';
}
