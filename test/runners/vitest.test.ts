import { describeVitest } from './describe-vitest.ts';

describeVitest();
