import { readDataset } from '@synode/files';
import { describe, expect, test } from 'vitest';
import { csv, fileOf, read, refusal, watchWarnings } from './support/files.ts';

const warnings = watchWarnings();

async function column(name, cells, { delimiter, ...options } = {}) {
  const text = csv([['row', name], ...cells.map((cell) => ['x', cell])], delimiter);
  return (await readDataset(fileOf(text), options)).rows.map((row) => row[name]);
}

describe('ids', () => {
  const IDS = ['NA', '007', '31733645.3711323316', '1234567890123456789', '1e3', '1.50', 'true'];

  test.each(IDS)('%s stays as it is in a table', async (id) => {
    const [event] = await read(
      `id,event,user_id,session_id,order_id,ts\n${`${id},`.repeat(5)}1774429200\n`,
    );
    expect(event).toMatchObject({
      id,
      name: id,
      userId: id,
      sessionId: id,
      payload: { order_id: id },
    });
  });

  test.each(['1234567890123456789', '-9007199254740993', '31733645.3711323316'])(
    'the JSON number %s keeps its digits',
    async (id) => {
      const payload = `{"note":"\\"${id}\\\\","orderId":${id},"list":[{"id": ${id}}],"share":0.30000000000000004}`;
      const head = `"event":"buy","ts":1774429200,"user_id":${id}`;
      const expected = {
        userId: id,
        payload: { note: `"${id}\\`, orderId: id, list: [{ id }], share: 0.1 + 0.2 },
      };
      for (const text of [
        `{${head},"properties":${payload}}`,
        `[{${head},"properties":${JSON.stringify(payload)}}]`,
        csv([
          ['event', 'ts', 'user_id', 'properties'],
          ['buy', 1774429200, id, payload],
        ]),
      ]) {
        expect(await read(text)).toMatchObject([expected]);
      }
    },
  );

  test('a small JSON number is text as a user, and a number in the payload', async () => {
    expect(await read('{"event":7,"user_id":42,"order_id":5,"ts":1774429200}')).toMatchObject([
      { name: '7', userId: '42', payload: { order_id: 5 } },
    ]);
  });
});

describe("a column's type", () => {
  test.each([
    ['numbers', ['1', '-2.5', '1e3', '.5', '+4', '(7)'], [1, -2.5, 1000, 0.5, 4, -7]],
    ['booleans', ['true', 'FALSE', 'True'], [true, false, true]],
    ['JSON', ['{"a":1}', '[1,2]', '[draft]'], [{ a: 1 }, [1, 2], '[draft]']],
    ['missing values', ['1', '', 'NULL', '\\N'], [1, undefined, undefined, undefined]],
    ['placeholders', ['1', 'NA', '#N/A'], [1, 'NA', '#N/A']],
  ])('%s', async (_, cells, values) => expect(await column('value', cells)).toEqual(values));

  test.each([
    ['code', ['42', '0042']],
    ['card', ['1', '4242424242424242']],
    ['contact', ['+4915112345678']],
    ['address', ['192.168.100.200']],
    ['query', ['42', 'kettle', 'true']],
    ['sku', ['42']],
    ['Zip Code', ['10115']],
    ['app_version', ['1.10']],
    ['productId', ['42']],
  ])('%s stays text: %j', async (name, cells) => expect(await column(name, cells)).toEqual(cells));

  test('one bad cell among numbers is the only text', async () => {
    const values = await column('total', [...Array(30).fill('5'), 'undefined']);
    expect(values).toEqual([...Array(30).fill(5), 'undefined']);
  });

  test('an amount with a unit stays text, with a warning', async () => {
    expect(await column('price', ['$9.99'])).toEqual(['$9.99']);
    expect(warnings()).toEqual([expect.stringMatching(/"price" has "\$9.99".*without the unit/)]);
  });
});

describe('1,234', () => {
  test("is read as the column's other numbers show", async () => {
    expect(await column('n', ['1,234', '9.5'])).toEqual([1234, 9.5]);
    expect(await column('n', ['1,234', '9,5'])).toEqual([1.234, 9.5]);
    expect(await column('n', ['1.234', '9,5'], { delimiter: ';' })).toEqual([1234, 9.5]);
  });

  test('or as another column does', async () => {
    const { rows } = await readDataset(fileOf('weight\tprice\n1.234\t9,99\n'));
    expect(rows).toEqual([{ weight: 1234, price: 9.99 }]);
  });

  test("or by the delimiter's usual decimal mark", async () => {
    expect(await column('n', ['1.234'])).toEqual([1.234]);
    expect(await column('n', ['1,234'], { delimiter: ';' })).toEqual([1.234]);
  });

  test('and otherwise needs decimalMark', async () => {
    expect(await refusal(column('n', ['1,234']))).toBe(
      `readDataset: export, line 2: "1,234" in the column "n" is 1234 or 1.234, and no other number shows which. Pass decimalMark: '.' for the first, or ',' for the second.`,
    );
    expect(await refusal(column('n', ['1.234'], { delimiter: ';' }))).toContain('decimalMark');
    expect(await column('n', ['1,234'], { decimalMark: '.' })).toEqual([1234]);
    expect(await column('n', ['1,234'], { decimalMark: ',' })).toEqual([1.234]);
  });
});
