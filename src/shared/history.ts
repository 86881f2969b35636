/** The history of a simulated satellite, which is part of its operator's console. */

/** Counts the processor's steps. A step is an instruction, an interrupt or an act of the console. */
export type Moment = number;

/** Code from `start` up to `end`; with `register`, only while that has this value. */
export interface CodeRange {
  start: number;
  end: number;
  register?: { number: number; value: number };
}

export interface ByteRange {
  address: number;
  count: number;
}

export interface HistorySearch {
  /** The earliest moment to look at, and the latest. */
  low: Moment;
  high: Moment;
  isBackwards: boolean;
  /** Finds a moment at which the pc is in one of these. */
  code: CodeRange[];
  /** Finds a moment whose step changes one of these. */
  data: ByteRange[];
}

/** The processor just before a step. */
export interface PastState {
  moment: Moment;
  /** r0 to r5, sp and pc. */
  general: number[];
  ps: number;
  /** The word at the pc. */
  instruction: number;
  /** False if the step is an interrupt, or an instruction that the guard refused. */
  executes: boolean;
}

export type SearchResult =
  | { kind: 'code' | 'data'; state: PastState }
  /** The search has had its share of the simulator's time. Go on from `next`. */
  | { kind: 'unfinished'; next: Moment }
  | { kind: 'nothing' };

/** Looking at the past leaves the satellite as it is, and repeats nothing that it did. */
export interface History {
  /** Forgets what was recorded, and starts. With `isUserMode`, only that mode's code and memory count. */
  record(isUserMode: boolean): Promise<void>;
  stop(): Promise<void>;
  /** The earliest moment that is still kept, and the present. */
  extent(): Promise<{ first: Moment; last: Moment }>;
  stateAt(moment: Moment): Promise<PastState>;
  search(search: HistorySearch): Promise<SearchResult>;
  read(moment: Moment, address: number, count: number): Promise<Uint8Array>;
  /** The FP11's accumulators, as four words each. */
  accumulators(moment: Moment): Promise<number[][]>;
}
