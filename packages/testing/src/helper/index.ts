export { openScope, type TestScope } from './open-scope.ts';
