import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Scrollback } from '../../src/main/lab/instruments/scrollback';

const turn = () => new Promise(setImmediate);

function view(scrollback: Scrollback, take: () => Promise<unknown> = async () => {}) {
  const pieces: Uint8Array[] = [];
  const send = async (bytes: Uint8Array) => void (pieces.push(bytes), await take());
  void scrollback.view({ send, stopped: new AbortController().signal });
  return () => Buffer.concat(pieces).toString('latin1');
}

describe('the scrollback', () => {
  it('gives each viewer every byte once, whenever it joins', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.string()), fc.array(fc.string()), async (early, late) => {
        const scrollback = new Scrollback();
        for (const text of early) scrollback.append(Buffer.from(text));
        const seen = view(scrollback);
        for (const text of late) scrollback.append(Buffer.from(text));
        await turn();
        expect(seen()).toBe([...early, ...late].join(''));
      }),
      { seed: 11 },
    ));

  it('keeps the last megabyte, from the start of a line', async () => {
    const scrollback = new Scrollback();
    const all = Array.from({ length: 400_000 }, (_, index) => `${index}\n`).join('');
    scrollback.append(Buffer.from(all));
    const seen = view(scrollback)();
    expect(seen.length).toBeGreaterThan(1_048_000);
    expect(seen.length).toBeLessThanOrEqual(1 << 20);
    expect(all.endsWith(`\n${seen}`)).toBe(true);
  });

  it("sends a running program's question as news to the first viewer, and as old to the next", async () => {
    const scrollback = new Scrollback();
    scrollback.append(Buffer.from('ended\x1b[c'));
    scrollback.noteProgram(true);
    scrollback.append(Buffer.from('where\x1b[6n'));
    const first = view(scrollback);
    expect(first()).toBe('ended\x1b[cwhere');
    await turn();
    expect(first()).toBe('ended\x1b[cwhere\x1b[6n');
    expect(view(scrollback)()).toBe('ended\x1b[cwhere\x1b[6n');
  });

  it('holds a flood for a slow viewer, but not for one that has stopped', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const scrollback = new Scrollback();
    const waiting: (() => void)[] = [];
    view(scrollback, () => new Promise<void>((take) => waiting.push(take)));
    const drained = vi.fn();

    scrollback.append(Buffer.alloc(150_000));
    void scrollback.drained().then(drained);
    waiting.shift()!();
    await turn();
    expect(drained).not.toHaveBeenCalled();
    waiting.shift()!();
    await turn();
    expect(drained).toHaveBeenCalledTimes(1);

    scrollback.append(Buffer.alloc(150_000));
    void scrollback.drained().then(drained);
    await vi.advanceTimersByTimeAsync(1000);
    expect(drained).toHaveBeenCalledTimes(2);
  });
});
