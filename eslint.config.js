import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'hil-tests/tests/**'];

/** Imports run one way: hil-tests, host, firmware-rtl, protocol. */
function mayNotImport(files, folders, ignores = []) {
  const group = folders.map((folder) => `**/${folder}/**`);
  return {
    files: [files],
    ignores: [...TESTS, ...ignores],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group }] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '**/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: [...TESTS, 'examples/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.ts'],
    ignores: [...TESTS, 'examples/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowNumber: true, allowNullish: true },
      ],
    },
  },
  mayNotImport('protocol/**', ['firmware-rtl', 'host', 'hil-tests']),
  mayNotImport('firmware-rtl/**', ['host', 'hil-tests']),
  mayNotImport('host/**', ['hil-tests'], ['host/cli/**']),
  {
    // The reference shares no arithmetic with what it checks.
    files: ['firmware-rtl/reference/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['../*'], allowTypeImports: true }] },
      ],
    },
  },
);
