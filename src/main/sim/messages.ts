import type { Violation } from '../../shared/guard';
import type { FrontPanel } from './front-panel';
import type { Oversight } from './oversight';
import type { Rack } from './rack/rack';
import type { SimulatedOptions } from './satellite';

/** What can be asked of a satellite, with an answer. */
export type Queries = Pick<FrontPanel, keyof FrontPanel> & Pick<Oversight, keyof Oversight>;

/** To a satellite's runner. These are plain data, so the runner can be in any thread. */
export type Command =
  | { type: 'link' | 'terminal'; bytes: Uint8Array }
  | { type: 'set timer'; id: number; milliseconds: number }
  | { type: 'cancel timer'; id: number }
  | { type: 'plug'; plugged: boolean }
  | { type: 'query'; id: number; name: keyof Queries; parameters: unknown[] }
  /** With an `id`, it is answered. */
  | { type: 'device'; id?: number; name: keyof Rack; parameters: unknown[] }
  | { type: 'close' };

export type RackReport =
  { type: 'sound'; samples: Int16Array } | { type: 'device answer'; id: number; value: unknown };

/** From a satellite's runner. */
export type Report =
  | { type: 'link' | 'terminal'; bytes: Uint8Array }
  | { type: 'timer'; id: number }
  | { type: 'halted'; pc: number }
  | { type: 'violation'; violation: Violation }
  | { type: 'answer'; id: number; value: unknown }
  | RackReport;

export interface ToWorker {
  satellite: number;
  /** In a satellite's first message. */
  options?: SimulatedOptions;
  commands: Command[];
  /** How many of its reports the central processor has reacted to. */
  reportsSeen: number;
}

export interface FromWorker {
  satellite: number;
  report: Report;
}
