import { describeInstall } from './describe-install.ts';

describeInstall();
