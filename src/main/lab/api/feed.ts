import { setTimeout as sleep } from 'node:timers/promises';
import type { Events } from '../../../shared/emitter';

/** The sending end of something that is watched. */
export interface Feed<Value> {
  /** Settles once the watcher has taken the value. */
  send(value: Value): Promise<void>;
  readonly stopped: AbortSignal;
}

/** Rejects once the feed has stopped, which ends its handler. */
export function rest(feed: Feed<never>, milliseconds: number): Promise<void> {
  return sleep(milliseconds, undefined, { signal: feed.stopped });
}

export function whileWatched<T>(
  feed: Feed<never>,
  events: Events<T>,
  listener: (value: T) => void,
): void {
  if (!feed.stopped.aborted) feed.stopped.addEventListener('abort', events.on(listener));
}

/** A polling interval that lengthens while the satellite is idle. */
export interface Pace {
  milliseconds: number;
  /** How much longer to rest while `isIdle`, unless one of `wakers` comes first. */
  idleMilliseconds: number;
  isIdle(): boolean;
  wakers: Events<unknown>[];
}

/** Polls at this pace, or every so many milliseconds, and sends each value that has changed. */
export async function poll<Value>(
  feed: Feed<Value>,
  pace: Pace | number,
  look: () => Value | Promise<Value>,
): Promise<never> {
  const isSteady = typeof pace === 'number';
  let wake = (): void => {};
  for (const events of isSteady ? [] : pace.wakers) whileWatched(feed, events, () => wake());
  for (let last; ;) {
    const woken = new Promise<void>((resolve) => (wake = resolve));
    const value = await look();
    const text = JSON.stringify(value);
    if (text !== last) await feed.send(value);
    last = text;
    await rest(feed, isSteady ? pace : pace.milliseconds);
    if (isSteady || !pace.isIdle()) continue;
    const timer = setTimeout(wake, pace.idleMilliseconds).unref();
    await woken;
    clearTimeout(timer);
    feed.stopped.throwIfAborted();
  }
}

/** Sends the value now, and after each change. Changes that come while the watcher is busy count as one. */
export async function follow<Value>(
  feed: Feed<Value>,
  changes: Events<unknown>,
  look: () => Value | undefined,
): Promise<void> {
  let wake = (): void => {};
  whileWatched(feed, changes, () => wake());
  while (!feed.stopped.aborted) {
    const changed = new Promise<void>((resolve) => (wake = resolve));
    const value = look();
    if (value !== undefined) await feed.send(value);
    await changed;
  }
}
