import type { SatelliteEntry } from '../../../shared/lab-file';
import { linkDeviceOf } from '../../../shared/link-devices';
import type { LinkKind } from '../../../shared/satellite';

export const KINDS = {
  simulated: 'Simulated',
  serial: 'Serial port',
  tcp: 'TCP',
  telnet: 'Telnet',
};
const PREFIXES = { simulated: '', serial: 'serial:', tcp: 'tcp://', telnet: 'telnet://' };
export const BAUD_RATES = [300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200];
export const MEMORY_SIZES = ['4K', '8K', '12K', '16K', '20K', '24K', '28K'];
export const LINK_LEGENDS = {
  dl11: 'DL11 serial line',
  dh11: 'DH11 multiplexer',
  loop: 'Serial loop',
  dr11c: 'DR11-C parallel',
  dma: 'DMA',
  console: 'The console line',
};

/** A satellite's address, as a form's controls hold it. */
export interface LineChoice {
  kind: keyof typeof KINDS;
  place: string;
}

export function lineChoiceOf({ address = '' }: SatelliteEntry): LineChoice {
  const [, kind = 'simulated', place = ''] = /^(\w+):(?:\/\/)?(.*)$/.exec(address) ?? [];
  return { kind: kind as LineChoice['kind'], place };
}

export function addressOf({ kind, place }: LineChoice): string | undefined {
  return kind === 'simulated' ? undefined : PREFIXES[kind] + place.trim();
}

/** A satellite's entry in the lab file, as the form's controls hold it. */
export interface Settings
  extends LineChoice, Pick<SatelliteEntry, 'model' | 'memory' | 'link' | 'baud' | 'boot'> {
  csr: string;
  vector: string;
  /** An empty field for a number holds `null`. */
  blockBytes: number | null;
  errorChance: number | null;
  errorSeed: number | null;
  period: boolean;
  clock: boolean;
  guard: boolean;
  duplex: boolean;
  pool: boolean;
  shell: boolean;
}

export function settingsOf(entry: SatelliteEntry): Settings {
  const { model, memory, link, baud, boot, csr = '', vector = '', lineErrors } = entry;
  return {
    ...lineChoiceOf(entry),
    ...{ model, memory, link, baud, boot, csr, vector },
    blockBytes: entry.blockBytes ?? null,
    errorChance: lineErrors?.chance ?? null,
    errorSeed: lineErrors?.seed ?? null,
    period: entry.speed === 'period',
    clock: entry.clock ?? true,
    guard: entry.guard ?? true,
    duplex: entry.duplex ?? true,
    pool: entry.pool ?? false,
    shell: entry.shell ?? false,
  };
}

export function bootsByConsole({ boot }: Pick<SatelliteEntry, 'boot'>): boolean {
  return boot === 'odt' || boot === 'm9312';
}

export function linkOf(entry: Pick<SatelliteEntry, 'boot' | 'link'>): LinkKind {
  return bootsByConsole(entry) ? 'console' : (entry.link ?? 'dl11');
}

/** Keeps what the form has no control for. Throws for a link device that could not work. */
export function entryOf(settings: Settings, old: SatelliteEntry): SatelliteEntry {
  const { kind, model, memory, baud, boot, errorChance: chance } = settings;
  const isSimulated = kind === 'simulated';
  const [csr, vector] = [settings.csr, settings.vector].map((text) => text.trim() || undefined);
  const valueOf = (digits?: string): number | undefined =>
    digits === undefined ? undefined : parseInt(digits, 8) & 0o177777;
  linkDeviceOf({ link: linkOf(settings), csr: valueOf(csr), vector: valueOf(vector) });
  return {
    ...old,
    address: addressOf(settings),
    ...{ model, memory, baud, boot, csr, vector },
    link: bootsByConsole(settings) && settings.link !== 'console' ? undefined : settings.link,
    blockBytes: settings.blockBytes ?? undefined,
    lineErrors: isSimulated && chance ? { chance, seed: settings.errorSeed ?? 1 } : undefined,
    speed: isSimulated && settings.period ? 'period' : undefined,
    clock: settings.clock ? undefined : false,
    guard: settings.guard ? undefined : false,
    duplex: settings.duplex ? undefined : false,
    pool: settings.pool || undefined,
    shell: (!isSimulated && settings.shell) || undefined,
  };
}
