const cases = require('../cases.cjs');
const runner = require('./runner.cjs');

const api = {
  ...require('@synode/adapter-composite'),
  ...require('@synode/adapter-file'),
  ...require('@synode/adapter-http'),
  ...require('@synode/adapter-stream'),
  ...require('@synode/core'),
  ...require('@synode/core/from-schema'),
  ...require('@synode/files'),
  ...require('@synode/learn'),
  ...require('@synode/msw'),
  ...require('@synode/testing'),
  ...require('@synode/trackers'),
  ...require('msw/node'),
  z: require('zod').z,
};
runner.describe(runner.name, () => cases(runner, api));
