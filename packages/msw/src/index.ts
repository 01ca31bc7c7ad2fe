export { createMockApi, type MockApi, type MockApiOptions } from './mock-api/create-mock-api.ts';
