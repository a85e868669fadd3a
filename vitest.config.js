import { defineConfig } from 'vitest/config';

const SLOW = {
  bench: 'hil-tests/tests/bench/*.test.ts',
  cores: 'hil-tests/tests/cores/*.test.ts',
  package: 'hil-tests/tests/package/*.test.ts',
  'public-cores': 'hil-tests/tests/public-cores/*.test.ts',
  manual: 'hil-tests/tests/manual/*.test.ts',
  netlist: 'hil-tests/tests/netlist/*.test.ts',
  'usb-stack': 'hil-tests/tests/usb-stack/*.test.ts',
};

// Hooks may have to build an emulator, or wait for another worker that is building it.
const shared = {
  testTimeout: 180_000,
  hookTimeout: 600_000,
  setupFiles: ['hil-tests/tests/support/setup.ts'],
};

export default defineConfig({
  test: {
    // A physical board serves one client at a time.
    maxWorkers: /^sim|^$/.test(process.env.LONGHAND_DEVICE ?? '') ? '100%' : 1,
    projects: [
      {
        test: {
          ...shared,
          name: 'main',
          include: ['{protocol,firmware-rtl,host,hil-tests,examples}/**/*.test.ts'],
          exclude: Object.values(SLOW),
        },
      },
      ...Object.entries(SLOW).map(([name, files]) => ({
        // CI runs these beside each other, and their first test builds the tools that the rest share.
        test: { ...shared, name, include: [files], testTimeout: 600_000, fileParallelism: false },
      })),
    ],
  },
});
