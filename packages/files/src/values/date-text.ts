// Dates as people and spreadsheets write them. Each becomes ISO text, which core's `parseTime` judges.

/** Which of the first two numbers of a date such as 03/04/2026 is the day. */
export type DateOrder = 'dmy' | 'mdy';

const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,:](?<fraction>\d+))?)?(?: ?(?<half>[ap])\.? ?m\.?)?`;
const ZONE = String.raw`(?<zone>Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)`;
const TIME = String.raw`(?:(?:T|:|,? (?:at |- )?)${CLOCK}(?: ?${ZONE})?(?: \([^()]*\)|\[[\w/+-]+\]| UTC)?)?`;
const WEEKDAY = String.raw`(?:\p{L}{2,10}\.?,? )?`;
const MONTH = String.raw`(?<month>\p{L}{3,10})\.?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;

const FORMS = [
  String.raw`(?<year>\d{4})[-/.](?<month>\d\d?|\p{L}{3,10})[-/.](?<day>\d\d?)${TIME}`,
  // With hyphens, a short year could as well come first.
  String.raw`(?<first>\d\d?)(?<separator>[/.]|-(?=\d\d?-\d{4})) ?(?<other>\d\d?)\k<separator> ?${YEAR}${TIME}`,
  String.raw`${WEEKDAY}${DAY}[-/ ]?${MONTH}(?:[-/]|,? )?${YEAR}${TIME}`,
  String.raw`${WEEKDAY}${MONTH}[-/ ]${DAY}(?:[-/]|,? )${YEAR}${TIME}`,
  String.raw`(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)(?:[T ]?(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)?${ZONE}?)?`,
].map((form) => new RegExp(`^${form}$`, 'iu'));

/** A date's parts. One with `first` and `other` has its day and month in an unknown order. */
export type DateParts = Partial<Record<string, string>>;

/** The parts of a date in any of the forms. */
export function splitDate(text: string): DateParts | undefined {
  if (text.length > 100) return undefined;
  const plain = text.replace(/\s+/g, ' ');
  for (const form of FORMS) {
    const parts = form.exec(plain)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

/** The order that a date must have, since one of its numbers is over 12. */
export function orderOf({ first, other }: DateParts): DateOrder | undefined {
  const [isDayFirst, isDaySecond] = [Number(first) > 12, Number(other) > 12];
  return isDayFirst === isDaySecond ? undefined : isDayFirst ? 'dmy' : 'mdy';
}

/** The date in ISO form, with a zone only if it had one. It may name a day that does not exist. */
export function toIso(parts: DateParts, order: DateOrder): string {
  const { first, other, year = '', minute, second, fraction = '0', half, zone } = parts;
  const [day = parts.day, month = parts.month] = order === 'dmy' ? [first, other] : [other, first];
  const century = year.length === 4 ? '' : Number(year) < 69 ? '20' : '19';
  const written = Number(parts.hour ?? 0);
  const hour = half && written <= 12 ? (written % 12) + (/p/i.test(half) ? 12 : 0) : written;
  const date = [century + year, pad(monthNumber(month ?? '')), pad(day)].join('-');
  const offset = zone
    ?.replace(/^(?:UTC|GMT)(?=.)/i, '')
    .replace(/^([+-])(\d(?::?\d\d)?)$/, (_, sign: string, rest: string) => `${sign}0${rest}`);
  return `${date}T${pad(hour)}:${pad(minute)}:${pad(second)}.${fraction}${offset ?? ''}`;
}

const pad = (value: string | number = 0): string => String(value).padStart(2, '0');

/** Each month's names in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  'january januar jänner janvier enero gennaio janeiro januari',
  'february februar février febrero febbraio fevereiro februari',
  'march märz mrz mars marzo março maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august août agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember décembre diciembre dicembre dezembro',
].map((names) => ` ${names}`);

/** A month may be any start of a name that no other month has. */
function monthNumber(month: string): number {
  if (/^\d/.test(month)) return Number(month);
  const isIt = (names: string): boolean => names.includes(` ${month.toLowerCase()}`);
  const index = MONTHS.findIndex(isIt);
  return index === MONTHS.findLastIndex(isIt) ? index + 1 : 0;
}
