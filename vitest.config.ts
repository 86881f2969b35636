import { defineConfig, type TestUserConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { mustCheckSomething } from './test/support/must-check.ts';

/** The window's tests are one long file, which must not be left to run alone at the end. */
class WindowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isWindow = ({ moduleId }: TestSpecification): number =>
      Number(moduleId.includes('/e2e/'));
    return (await super.sort(files)).toSorted((a, b) => isWindow(b) - isWindow(a));
  }
}

const QUICK = {
  include: ['test/**/*.test.ts'],
  testTimeout: 60_000,
  hookTimeout: 60_000,
  maxWorkers: '100%',
  sequence: { sequencer: WindowFirst },
};

const LONG = { testTimeout: 900_000, reporters: ['default', mustCheckSomething] };
const LONG_SUITES: Record<string, TestUserConfig> = {
  thorough: { ...QUICK, ...LONG },
  window: { ...QUICK, ...LONG, include: ['test/window/*.check.ts'] },
  shipping: { include: ['test/shipping/*.check.ts'], ...LONG },
  wine: { include: ['test/wine/*.check.ts'], ...LONG, testTimeout: 240_000, hookTimeout: 240_000 },
};

export default defineConfig(({ mode }) => ({ test: LONG_SUITES[mode] ?? QUICK }));
