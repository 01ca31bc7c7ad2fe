// The script of the report's page. It runs in the reader's browser, never in the test's process.
import type { ReportData } from '../report-data.ts';
import { div } from './element.ts';
import { createReport } from './report.ts';
import './styles/base.css';
import './styles/overview.css';
import './styles/users.css';
import { unpack } from './unpack.ts';
import { chartView } from './views/chart-view.ts';
import { failuresView } from './views/failures-view.ts';
import { funnelView } from './views/funnel-view.ts';
import { summaryView } from './views/summary-view.ts';
import { usersView } from './views/users-view.ts';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as ReportData;
const report = createReport(unpack(data));
const main = document.body.appendChild(document.createElement('main'));

main.append(summaryView(report, data.checked));
if (report.events.length === 0) {
  main.append(div('panel empty', 'There are no events to show.'));
} else {
  const { view, show } = usersView(report);
  const overview = div('overview', funnelView(report, data.funnels, show), chartView(report, show));
  // Of one user, as in a browser test, the timeline says the most.
  const parts = report.users.length === 1 ? [view, overview] : [overview, view];
  main.append(failuresView(report, show) ?? '', ...parts);
}
