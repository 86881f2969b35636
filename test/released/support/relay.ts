import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { FeedParams, FeedValue, LabApi } from '../../../src/shared/api';
import { SP1 } from './script';

type Event = FeedValue<'relay'>;
type Request = FeedParams<'relay'>['request'];

/** Has the lab run an executable of `folder`, and serves its streams as a shell's command does. */
export function relay(
  lab: LabApi,
  folder: string,
  args: string[],
  more: Partial<Request> = {},
  input = '',
) {
  const job = randomUUID();
  const events: Event[] = [];
  const written = { terminal: '', output: '', error: '' };
  let failure: Error | undefined;
  let wake = () => {};

  async function serve(event: Event): Promise<void> {
    events.push(event);
    if (event.type === 'write') {
      written[event.stream] += Buffer.from(event.bytes);
      await lab.call('relay.answer', { job, answer: { id: event.id } });
    } else if (event.type === 'read') {
      const bytes = Buffer.from(input.slice(0, event.limit));
      input = input.slice(event.limit);
      await lab.call('relay.answer', { job, answer: { id: event.id, bytes } });
    }
    wake();
  }

  const request = {
    executable: join(folder, args[0]),
    args,
    root: folder,
    cwd: folder,
    hasTerminal: false,
    onTerminal: [],
    trace: false,
    ...more,
  };
  lab.watch('relay', { ...SP1, job, request }, serve, (error) => ((failure = error), wake()));

  /** The first event of this type, past or to come. */
  async function event<Type extends Event['type']>(type: Type) {
    for (;;) {
      const found = events.find((each) => each.type === type);
      if (found) return found as Event & { type: Type };
      if (failure) throw failure;
      await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  return { job, written, event };
}
