import { messageOf } from '../../../shared/errors';
import type { Loan, Pool } from '../../cp/process';
import type { Target } from '../../cp/target';
import { connect } from './connect';
import type { Session } from './session';
import type { SatelliteSpec } from './spec';

const DEFAULT_POOL_SIZE = 16;

/** A satellite that the lab file marks for the pool: connected already, or when first needed. */
export type MarkedSatellite = { name: string } & ({ session: Session } | { spec: SatelliteSpec });

export interface PoolOptions {
  /** The most simulated satellites to make on demand. */
  size?: number;
  /** These come first, while they are idle. */
  marked?: () => MarkedSatellite[];
}

/** The satellites that one job's `fork` can have. Those that it connects last as long as the job. */
export class SatellitePool implements Pool {
  private readonly made: MarkedSatellite[] = [];
  private readonly connections = new Map<string, Promise<Session | undefined>>();
  private isClosed = false;

  constructor(
    private readonly first: Session,
    private readonly options: PoolOptions = {},
  ) {}

  async borrow(
    fits: (satellite: Target) => boolean,
    warn: (message: string) => void,
  ): Promise<Loan | undefined> {
    const { size = DEFAULT_POOL_SIZE, marked } = this.options;
    const borrowFrom = async (satellite: MarkedSatellite): Promise<Loan | undefined> =>
      (await this.sessionOf(satellite, warn))?.lend(satellite.name, fits);
    for (const satellite of [...(marked?.() ?? []), ...this.made]) {
      const loan = await borrowFrom(satellite);
      if (loan) return loan;
    }
    if (this.made.length >= size) return undefined;
    // No lab file can have this name. This fork is the first to wait for it, and so gets it.
    const fresh = { name: `pool ${this.made.length + 1}`, spec: this.likeFirst() };
    this.made.push(fresh);
    return borrowFrom(fresh);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const sessions = await Promise.all(this.connections.values());
    await Promise.allSettled(sessions.map((session) => session?.close()));
  }

  private async sessionOf(
    satellite: MarkedSatellite,
    warn: (message: string) => void,
  ): Promise<Session | undefined> {
    if ('session' in satellite) return satellite.session;
    const { name, spec } = satellite;
    if (!this.connections.has(name) && !this.isClosed) {
      // Virtual time repeats exactly only on one thread.
      const connection = connect({ ...spec, offThread: !spec.virtualTime }).catch(
        (error) => void warn(`${name} is left out of the pool: ${messageOf(error)}`),
      );
      this.connections.set(name, connection);
    }
    return this.connections.get(name);
  }

  private likeFirst(): SatelliteSpec {
    const { spec, processor, memory } = this.first;
    if (spec.address === undefined) return { ...spec, devices: undefined };
    // With memory management there may be more than the link can see, so the default is best.
    const memoryWords = processor.hasMemoryManagement ? undefined : memory.bytes / 2;
    const withEis = processor.hasFloatingPoint ? '11/45' : '11/40';
    return { model: processor.hasEis ? withEis : processor.model, memoryWords };
  }
}
