import { describeJestPreset } from './describe-jest-preset.ts';

describeJestPreset();
