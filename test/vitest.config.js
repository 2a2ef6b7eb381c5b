import { defineConfig } from 'vitest/config';

const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { name: 'all', include: ['test/**/*.test.js'], ...limits } },
      {
        // The kernel's other build must call reads alike.
        test: {
          name: 'without WebAssembly',
          include: ['test/extract/{alleles,naive-twin,reads,sites,umi}.test.js', 'test/kernel/limits.test.js'],
          setupFiles: ['test/support/no-web-assembly.js'],
          ...limits,
        },
      },
    ],
  },
});
