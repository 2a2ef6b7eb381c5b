import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './layers.js';

export default defineConfig(
  { ignores: ['dist/', 'results/', '.cache/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: process.cwd() } },
    plugins: { project: { rules: { layers } } },
    rules: {
      'project/layers': 'error',
      'no-console': 'error',
      // Hot loops take their offsets and masks from const enums, which are inlined where imported constants are not.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
    },
  },
  {
    // AssemblyScript converts between its number types by assertion. To TypeScript they are all one.
    files: ['src/kernel/assembly/*.ts'],
    rules: { '@typescript-eslint/no-unnecessary-type-assertion': 'off' },
  },
);
