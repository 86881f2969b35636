import { expect, onTestFinished, test, vi } from 'vitest';
import { onTermination } from '../../src/main/cli/support/termination';

vi.mock('../../src/main/cli/support/tell');

test('SIGTERM asks for an orderly end, and forces one that does not come', () => {
  vi.useFakeTimers();
  const exit = vi.spyOn(process, 'exit').mockReturnValue(undefined as never);
  onTestFinished(() => void (vi.useRealTimers(), exit.mockRestore()));
  const end = vi.fn();
  const stopListening = onTermination(end);
  process.listeners('SIGTERM').at(-1)('SIGTERM');
  stopListening();
  expect(end).toHaveBeenCalledOnce();
  vi.advanceTimersByTime(3000);
  expect(exit).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1000);
  expect(exit).toHaveBeenCalledWith(137);
});
