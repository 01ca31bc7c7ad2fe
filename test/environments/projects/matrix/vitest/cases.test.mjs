import * as composite from '@synode/adapter-composite';
import * as file from '@synode/adapter-file';
import * as http from '@synode/adapter-http';
import * as stream from '@synode/adapter-stream';
import * as core from '@synode/core';
import * as fromSchema from '@synode/core/from-schema';
import * as files from '@synode/files';
import * as learn from '@synode/learn';
import * as msw from '@synode/msw';
import * as testing from '@synode/testing';
import * as trackers from '@synode/trackers';
import { setupServer } from 'msw/node';
import { z } from 'zod';
import cases from '../cases.cjs';
import { runner } from './runner.mjs';

const packages = [
  composite,
  file,
  http,
  stream,
  core,
  fromSchema,
  files,
  learn,
  msw,
  testing,
  trackers,
];
runner.describe(runner.name, () => cases(runner, Object.assign({ setupServer, z }, ...packages)));
