// For the runners' bindings only: nothing here is promised to users. It is apart from `internal`,
// which every setup file loads.
export { renderTestReport, type FailedTest } from './report/render-report.ts';
