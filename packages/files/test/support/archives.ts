import { zipSync } from 'fflate';

/** A zip archive of files, by path. */
export function zip(files, level = 6) {
  const entries = Object.entries(files).map(([path, it]) => [
    path,
    new Uint8Array(Buffer.from(it)),
  ]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: '2026-01-01T12:00' }));
}

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** A cell is text, a number, a boolean, `{ serial }` for a date, or `{ xml }` for the rest of its tag. */
function cellXml(value, reference) {
  const cell = (rest) => `<c r="${reference}"${rest}</c>`;
  if (value === undefined) return '';
  if (typeof value === 'string') return cell(` t="inlineStr"><is><t>${escaped(value)}</t></is>`);
  if (typeof value === 'boolean') return cell(` t="b"><v>${+value}</v>`);
  if (typeof value === 'number') return cell(`><v>${value}</v>`);
  return cell(value.xml ?? ` s="1"><v>${value.serial}</v>`);
}

function rowsXml(rows) {
  const cells = (row, number) =>
    row.map((value, column) => cellXml(value, String.fromCharCode(65 + column) + number)).join('');
  return rows.map((row, index) => `<row r="${index + 1}">${cells(row, index + 1)}</row>`).join('');
}

/** The files of an xlsx workbook. Each sheet is a list of rows, or their XML. */
export function workbookFiles(sheets) {
  const each = (write) => Object.keys(sheets).map((name, index) => write(index + 1, name));
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  return {
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${each(
      (id, name) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`,
    ).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${[
      ...each((id) => relation(`rId${id}`, 'worksheet', `worksheets/sheet${id}.xml`)),
      relation('styles', 'styles', 'styles.xml'),
    ].join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      each((id, name) => [
        `xl/worksheets/sheet${id}.xml`,
        `<worksheet xmlns="${MAIN}"><sheetData>${
          Array.isArray(sheets[name]) ? rowsXml(sheets[name]) : sheets[name]
        }</sheetData></worksheet>`,
      ]),
    ),
  };
}

export const workbook = (sheets) => zip(workbookFiles(sheets));
