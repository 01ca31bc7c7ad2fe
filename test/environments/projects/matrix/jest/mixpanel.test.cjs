const cases = require('../mixpanel-cases.cjs');
const runner = require('./runner.cjs');

const api = {
  ...require('@synode/msw'),
  ...require('@synode/trackers'),
  ...require('msw/node'),
  sdk: require('mixpanel-browser'),
};
runner.describe(runner.name, () => cases(runner, api));
