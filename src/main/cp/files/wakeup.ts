/** Waits for something, and lets a signal cut the wait short: the wait then throws. */
export type Block = <T>(wait: (abort: AbortSignal) => Promise<T>) => Promise<T>;

/** UNIX's `sleep` and `wakeup`: something that system calls wait on. */
export class Wakeup {
  private readonly sleepers = new Set<() => void>();

  /** Waking proves nothing: the caller must test its condition again. */
  wait(block: Block): Promise<void> {
    return block((abort) => this.next(abort));
  }

  wake(): void {
    for (const sleeper of this.sleepers) sleeper();
  }

  private next(abort: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const sleeper = (): void => {
        this.sleepers.delete(sleeper);
        resolve();
      };
      this.sleepers.add(sleeper);
      abort.addEventListener('abort', sleeper);
    });
  }
}
