// The script of the report's page. It runs in the reader's browser, never in the test's process.
import { drawnFunnels } from '../drawn-funnels.ts';
import type { ReportData } from '../report-data.ts';
import { div } from './element.ts';
import { createReport } from './report.ts';
import { unpack } from './unpack.ts';
import { assertionsView } from './views/assertions-view.ts';
import { chartView } from './views/chart-view.ts';
import { comparisonView } from './views/comparison/comparison-view.ts';
import { failuresView } from './views/failures-view.ts';
import { flowView } from './views/flow-view.ts';
import { funnelView } from './views/funnel-view.ts';
import { summaryView } from './views/summary-view.ts';
import { usersView } from './views/users-view.ts';
import './styles/base.css';
import './styles/overview.css';
import './styles/flow.css';
import './styles/comparison.css';
import './styles/users.css';
import './styles/test.css';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as ReportData;
const { test, funnels, flows } = data;
const report = createReport(unpack(data), test);
const main = document.body.appendChild(document.createElement('main'));

if (test) document.title = `${test.title} · ${document.title}`;
main.append(summaryView(report, data.checked));
if (data.comparison) main.append(comparisonView(data.comparison));
if (report.events.length === 0) {
  main.append(div('panel empty', 'There are no events to show.'));
} else {
  const { view, show } = usersView(report);
  const isOneUser = report.users.length === 1;
  const drawn = drawnFunnels(data);
  const hasOnlyFlows = flows.length > 0 && drawn.length === 0;
  // Each bar of one user's funnel is all or nothing, so it is drawn only for a caller who asks.
  const hasFunnel = !hasOnlyFlows && (!isOneUser || (!test && drawn.length > 0));
  const chart = chartView(report, show);
  const overview = [
    flows.length > 0 ? flowView(report, flows, funnels, show) : '',
    hasFunnel ? div('overview', funnelView(report, drawn, funnels, show), chart) : chart,
  ];
  const invalid = failuresView(report, show) ?? '';
  if (test) main.append(...assertionsView(report, test.failures, show), view, invalid, ...overview);
  else main.append(invalid, ...(isOneUser ? [view, ...overview] : [...overview, view]));
}
