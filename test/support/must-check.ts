import type { Reporter, TestModule } from 'vitest/node';

/** Fails a run in which every test was skipped or filtered out, which Vitest would pass. */
export const mustCheckSomething: Reporter = {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const tests = modules.flatMap(({ children }) => [...children.allTests()]);
    if (tests.some((test) => test.result().state !== 'skipped')) return;
    console.error('No test ran, so nothing was checked.');
    process.exitCode = 1;
  },
};
