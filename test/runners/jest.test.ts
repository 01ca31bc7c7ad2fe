import { describeJest } from './describe-jest.ts';

describeJest();
