import type { HelloOutcome, LineFinding, Trial } from '../../../../shared/api';
import type { Unsubscribe } from '../../../../shared/emitter';
import type { SatelliteEntry } from '../../../../shared/lab-file';
import type { NextStep } from '../../../../shared/line-test';
import { lab } from '../../../app/lab';
import { addressOf, lineChoiceOf, type LineChoice } from '../settings';

const LISTEN_SECONDS = 20;

export type Page =
  | { name: 'port'; asksRate?: boolean }
  | { name: 'testing' | 'running'; steps: string[] }
  | { name: 'finding'; finding: LineFinding }
  | { name: 'failure'; error: Error; isOfHello: boolean }
  | { name: 'hello' | 'form'; outcome: HelloOutcome }
  | { name: 'rom' | 'loader' };

export interface Port extends LineChoice {
  baud?: number;
}

/** So that a look at the manual, which closes the dialog, does not lose what was typed. */
let lastPort: Port = { kind: 'serial', place: '' };

/** The way from a port to hello world: which page is shown, and what the lab is doing for it. */
export class MachineTrial {
  port: Port;
  page = $state.raw<Page>({ name: 'port' });
  /** Where Back and Cancel lead from a page that a finding has led to. */
  private lastFinding?: Page;
  /** After a boot the package answers as if from a ROM, so the boot is remembered. */
  private booted?: SatelliteEntry;
  private stopWatching?: Unsubscribe;
  private readonly letLineGo = lab.watch('lineHold', {}, () => {});

  constructor(entry?: SatelliteEntry) {
    this.port = $state(entry?.address ? { ...lineChoiceOf(entry), baud: entry.baud } : lastPort);
  }

  get address(): string {
    return addressOf(this.port)!;
  }

  show(page: Page): void {
    this.stopWatching?.();
    this.page = page;
  }

  back(): void {
    const isAfterFinding = this.page !== this.lastFinding && this.page.name !== 'testing';
    this.show((isAfterFinding && this.lastFinding) || { name: 'port' });
  }

  test(options: { waitSeconds?: number; sendBreak?: boolean } = {}): void {
    const { address, port } = this;
    this.lastFinding = undefined;
    this.show({ name: 'testing', steps: [] });
    this.stopWatching = lab.watch(
      'lineTest',
      { address, baud: port.baud, ...options },
      (news) => this.hear(news, (finding) => (this.lastFinding = { name: 'finding', finding })),
      (error) => this.show({ name: 'failure', error, isOfHello: false }),
    );
  }

  runHello(start: Pick<SatelliteEntry, 'boot' | 'link'>): void {
    const { address, port } = this;
    const succeed = ({ output, entry }: HelloOutcome): Page => {
      if (entry.boot) this.booted = entry;
      const boot = this.booted?.address === address ? this.booted.boot : undefined;
      return { name: 'hello', outcome: { output, entry: boot ? { ...entry, boot } : entry } };
    };
    this.show({ name: 'running', steps: [] });
    this.stopWatching = lab.watch(
      'lineHello',
      { address, baud: port.baud, ...start },
      (news) => this.hear(news, succeed),
      (error) => this.show({ name: 'failure', error, isOfHello: true }),
    );
  }

  take(step: NextStep): void {
    switch (step.kind) {
      case 'hello':
        return this.runHello({ boot: step.boot });
      case 'rate':
        if (!step.baud) return this.show({ name: 'port', asksRate: true });
        this.port.baud = step.baud;
        return this.test();
      case 'listen':
        return this.test({ waitSeconds: LISTEN_SECONDS });
      case 'break':
        return this.test({ sendBreak: true });
      default:
        return this.show({ name: step.kind });
    }
  }

  end(): void {
    lastPort = $state.snapshot(this.port);
    this.stopWatching?.();
    this.letLineGo();
  }

  private hear<Outcome>(news: Trial<Outcome>, pageFor: (outcome: Outcome) => Page): void {
    const { page } = this;
    if ('outcome' in news) this.show(pageFor(news.outcome));
    else if ('steps' in page) this.page = { ...page, steps: [...page.steps, news.step] };
  }
}
