/** What a test's attached report holds, with each event in the row that the page shows it in. */
export function readReport(html: string | undefined) {
  if (html === undefined) throw new Error('The test has no such attachment.');
  const { texts, users, test } = JSON.parse(/id="data">(.*?)<\/script>/s.exec(html)![1]!);
  const rows = [];
  for (const [, name, , , , notes] of users.flatMap(([, events]) => events)) {
    const [page, context] = [notes.page, notes.context].map((at) =>
      JSON.parse(texts[at] ?? 'null'),
    );
    rows[notes.row] = { name: texts[name], page, context, issues: notes.issues };
  }
  return {
    ...test,
    rows,
    names: rows.map(({ name }) => name),
    messages: test.failures.map(({ message }) => message),
    marked: test.failures.map(({ rows }) => rows),
  };
}
