import { createCollector } from '@synode/msw';
import { mixpanel } from '@synode/trackers';
import sdk from 'mixpanel-browser';
import { setupServer } from 'msw/node';
import cases from '../mixpanel-cases.cjs';
import { runner } from './runner.mjs';

runner.describe(runner.name, () => cases(runner, { createCollector, mixpanel, sdk, setupServer }));
