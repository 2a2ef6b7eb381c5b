import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/browser/*.check.js'], maxWorkers: 1, testTimeout: 300_000, hookTimeout: 300_000 },
});
