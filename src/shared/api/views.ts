/** What the lab's methods and feeds give. */
import type { Diagnostic } from '../diagnostic';
import type { ProjectEntry, SatelliteEntry } from '../lab-file';
import type { LinkKind, LinkStatistics, Model, PanelLamps, SatelliteState } from '../satellite';

export interface ProgramSummary {
  name: string;
  /** Differs for each program that the lab loads. */
  run: number;
  /** Why it is paused. */
  pauseCause?: string;
  /** It has executed a `halt`, which ends it with a core file. */
  hasHalted?: boolean;
  /** It has a task table, so the Tasks panel has something to show. */
  hasTasks?: boolean;
  /** It has forked, so the Processes panel has something to show. */
  hasForked?: boolean;
  /** How it ended, once it has. */
  ending?: { status: number; reason: string };
}

export interface SatelliteSummary {
  name: string;
  entry: SatelliteEntry;
  state: SatelliteState;
  /** Why the line is down. */
  detail?: string;
  /** Differs each time that the satellite is connected; 0 while it is not. */
  connection: number;
  building: boolean;
  model?: Model;
  memoryWords?: number;
  link: LinkKind;
  hasConsole: boolean;
  /** An LSI-11 has none. Absent while the satellite is not connected. */
  hasSwitchRegister?: boolean;
  /** Its program is blocked in a read of the terminal. The state is still `running`. */
  waitsForInput?: boolean;
  /** The one that runs now, or else the last. */
  program?: ProgramSummary;
}

export interface LabState {
  folder: string;
  name: string;
  satellites: SatelliteSummary[];
  project: ProjectEntry;
  /** While the lab file has a mistake, the lab stays as it was. */
  labFileProblem?: Diagnostic;
  /** What the lab file asks for and the user has not yet allowed, one sentence each. */
  untrusted: string[];
  /** Whether `lab.chooseFolder` has a dialog of the host's to show. */
  hasFolderDialog: boolean;
}

export type Examples = { name: string; summary: string; freeFolder: string; isTemplate: boolean }[];

export interface FolderListing {
  folder: string;
  parent?: string;
  /** `isProject` if it has a lab file. */
  folders: { name: string; path: string; isProject: boolean }[];
  /** How many more folders there are. */
  unlisted: number;
  /** How many sources lie in the folder itself. */
  sources: number;
}

export interface SerialPortSummary {
  path: string;
  description: string;
}

export type RunnableKind = 'executable' | 'tape';

export interface FolderEntry {
  name: string;
  isFolder: boolean;
  /** It runs with no build. */
  runs?: RunnableKind;
}

export interface Findings<Item> {
  found: Item[];
  /** Where and why the search stopped short, if it did. */
  shortfall?: string;
}

export interface SearchHit {
  path: string;
  line: number;
  column: number;
  text: string;
}

export interface FileContent {
  text: string;
  /** Stands for the bytes on disk. A save that gives it is refused if they have changed. */
  revision: string;
  /** For people: "UTF-8, CRLF". */
  format: string;
  /** Its one name in the project, whichever link or spelling it was asked for by. */
  path?: string;
}

export type SaveResult = { saved: true; revision: string } | { saved: false };

/** Unsaved text, and the revision that it started from. */
export interface Draft {
  path: string;
  text: string;
  revision: string;
}

export interface AssemblyLine {
  text: string;
  sourceLine?: number;
  /** Only in a program that has been linked. */
  address?: number;
}

export interface CheckResult {
  diagnostics: Diagnostic[];
  /** Only for C that compiles. */
  assembly?: AssemblyLine[];
}

/** In bytes. */
export interface MemoryUse {
  text: number;
  data: number;
  bss: number;
  available: number;
}

export interface BuildPlan {
  /** Empty if there are `choices`. */
  files: string[];
  /** The programs that Run would ask about. */
  choices?: string[];
  /** Absent if the build fails. */
  memory?: MemoryUse;
}

/** With no error and nothing else to tell, the build was stopped. */
export interface Launch {
  diagnostics: Diagnostic[];
  hasStarted?: boolean;
  /** Any of these programs may be meant. Ask again, with one of them as `open`. */
  choices?: string[];
  /** The user must allow these first. */
  untrusted?: string[];
  /** Such as that a breakpoint will be passed. */
  remark?: string;
}

export type RegionKind =
  | 'vectors'
  | 'handler'
  | 'text'
  | 'data'
  | 'heap'
  | 'stack'
  | 'ROM data'
  | 'ROM'
  | 'upper memory'
  | 'free';

export interface MemoryRegion {
  kind: RegionKind;
  start: number;
  end: number;
}

export interface MemoryMap {
  bytes: number;
  /** In order of address, under the names that the source gives them. */
  symbols: { name: string; address: number }[];
  /** The address of the largest variable in the program's own sources, or else of its data. */
  mainData?: number;
}

export interface MemoryWindow {
  address: number;
  bytes: Uint8Array;
  /** Of all memory. The heap and the stack move. */
  regions: MemoryRegion[];
  instructions?: { address: number; text: string }[];
  /** Why there are no bytes just now. */
  problem?: string;
}

export interface PanelState extends Omit<PanelLamps, 'display'> {
  /** The data lamps show the display register. */
  showsDisplay?: boolean;
  haltDown: boolean;
  /** Nothing answered at the last address that was examined or deposited. */
  addressError: boolean;
}

export interface ProfiledFunction {
  name: string;
  samples: number;
  /** Its share of the last few seconds, from 0 to 1. */
  now: number;
  /** Its share of each interval, the oldest first. */
  history: number[];
  source?: { path: string; line: number };
}

export interface Profile {
  samples: number;
  intervalSeconds: number;
  historySeconds: number;
  /** The busiest first. */
  functions: ProfiledFunction[];
  /** Why there can be no samples. */
  unavailable?: string;
}

/** One living process of a job. Pipes are known by number. */
export interface JobProcess {
  pid: number;
  parent?: number;
  satellite: string;
  command: string;
  readsPipes: number[];
  writesPipes: number[];
}

export interface LoggedProcess extends JobProcess {
  hasEnded: boolean;
}

export interface TracedCall {
  number: number;
  text: string;
}

export interface LinkActivity {
  statistics: LinkStatistics;
  bytesPerSecond: { toSp: number; fromSp: number };
  transfer?: { what: 'load' | 'dump'; doneBytes: number; totalBytes: number };
  /** Those since the last value; at most the latest few hundred. */
  calls: TracedCall[];
}
