import type { Unsubscribe } from '../emitter';
import { UserError } from '../errors';
import type {
  FeedListener,
  FeedName,
  FeedParams,
  FeedValue,
  LabApi,
  MethodName,
  Params,
  Result,
} from './index';
import { decodeMessage, encodeMessage, type Reply, type Request } from './wire';

interface Pending {
  take(value: unknown): void | Promise<void>;
  fail(error: Error): void;
}

/** The lab API over any socket. Its owner passes on what arrives, and the socket's end. */
export class LabClient implements LabApi {
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private closedBy?: Error;

  constructor(private readonly send: (json: string) => void) {}

  call<Name extends MethodName>(name: Name, params: Params<Name>): Promise<Result<Name>> {
    return new Promise((take, fail) => this.ask('call', name, params, { take, fail }));
  }

  watch<Name extends FeedName>(
    name: Name,
    params: FeedParams<Name>,
    listener: FeedListener<FeedValue<Name>>,
    onError: (error: Error) => void = () => {},
  ): Unsubscribe {
    const id = this.ask('watch', name, params, { take: listener, fail: onError });
    return () => {
      if (this.pending.delete(id)) this.post({ type: 'unwatch', id });
    };
  }

  async received(json: string): Promise<void> {
    const reply = decodeMessage(json) as Reply;
    const pending = this.pending.get(reply.id);
    if (!pending) return;
    if (reply.type !== 'value') this.pending.delete(reply.id);
    if (reply.type === 'error') return pending.fail(new UserError(reply.message, reply.exitStatus));
    try {
      await pending.take(reply.value);
    } finally {
      if (this.pending.has(reply.id)) this.post({ type: 'taken', id: reply.id });
    }
  }

  closed(): void {
    this.closedBy = new UserError('The workstation has stopped. Start SPS again.');
    const orphans = [...this.pending.values()];
    this.pending.clear();
    for (const { fail } of orphans) fail(this.closedBy);
  }

  private ask(type: 'call' | 'watch', name: string, params: unknown, pending: Pending): number {
    const id = ++this.lastId;
    if (this.closedBy) {
      pending.fail(this.closedBy);
    } else {
      this.pending.set(id, pending);
      this.post({ type, id, name, params });
    }
    return id;
  }

  private post(request: Request): void {
    this.send(encodeMessage(request));
  }
}
