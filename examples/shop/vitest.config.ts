import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { setupFiles: ['@synode/vitest/setup'] },
});
