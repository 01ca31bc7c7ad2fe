import { Analytics } from '@segment/analytics-node';
import * as core from '@synode/core';
import * as msw from '@synode/msw';
import { startCollector } from '@synode/msw/node';
import * as trackers from '@synode/trackers';
import '@synode/vitest/setup';
import { setupServer } from 'msw/node';
import { PostHog } from 'posthog-node';
import * as vitest from 'vitest';
import { z } from 'zod/v4';
import cases from './cases.cjs';

cases(vitest, { ...core, ...msw, ...trackers, Analytics, PostHog, setupServer, startCollector, z });
