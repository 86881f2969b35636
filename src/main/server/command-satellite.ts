import type { LinkStatistics } from '../../shared/satellite';
import type { CpProcess, Ending } from '../cp/process';
import type { Processor } from '../cp/target';
import type { CommandLine } from '../debug/console/console';
import type { RunRequest } from '../lab/run/run';
import type { MemoryMap } from '../lab/satellite/session';
import type { RemoteRack } from '../sim/rack/remote-rack';

/** A run, as far as a command follows it. */
export interface CommandRun {
  readonly ended: Promise<Ending>;
  /** Absent where the window's lab has it. */
  readonly process?: CpProcess;
  interrupt(): void;
  dumpCore(): void;
  kill(): Promise<void>;
}

/** How a command tells its user of a run. With no `trace`, system calls are not decoded. */
export interface Reporter {
  remark(text: string): void;
  trace?(line: string): void;
}

/** A satellite as a command sees it, whether the command has connected it or the window has. */
export interface CommandSatellite {
  readonly processor: Processor;
  readonly memory: MemoryMap;
  /** The line, if the command has opened one itself. */
  readonly address?: string;
  readonly devices?: Pick<RemoteRack, 'look' | 'listen'>;
  run(request: RunRequest, reporter: Reporter): CommandRun;
  /** The window's debugger, until the satellite is closed. With no window, `db` has its own. */
  debug?(request: RunRequest, reporter: Reporter, core?: string): CommandLine;
  /** Ends whatever is running. */
  stop(): Promise<void>;
  statistics(): Promise<LinkStatistics>;
  close(): Promise<void>;
}
