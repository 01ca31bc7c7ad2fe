import '@synode/vitest/setup';
import { beforeEach, expect } from 'vitest';

beforeEach(({ synode }) => void expect(synode).toBeDefined());
