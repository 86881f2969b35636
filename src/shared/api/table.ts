import { z } from 'zod';
import type { Diagnostic } from '../diagnostic';
import { projectSchema, satelliteNameSchema, satelliteSchema } from '../lab-file';
import { breakpoints, DEBUG_FEEDS, DEBUG_METHODS } from './debug';
import { bytes, path, satellite, takes, text, word } from './define';
import { DEVICE_FEEDS, DEVICE_METHODS } from './devices';
import { GLOBAL_FEEDS, GLOBAL_METHODS } from './globals';
import { LANGUAGE_FEEDS, LANGUAGE_METHODS } from './language';
import { LINE_FEEDS, LINE_METHODS } from './lines';
import {
  job,
  relayAction,
  relayAnswer,
  relayRequest,
  type RelayedSatellite,
  type RelayEvent,
} from './relay';
import { TASK_STACK_METHODS } from './task-stack';
import { TASK_FEEDS, TASK_METHODS } from './tasks';
import { TIMELINE_METHODS } from './timeline';
import type * as view from './views';

const physicalAddress = z.int().min(0).max(0o777777);
const terminalSide = z.int().min(1).max(2000);
const searchText = z.string().min(1).max(200);
/** The file in the editor, which chooses among the project's programs. */
const open = path.optional();
const profileFormat = z.enum(['mon.out', 'csv']);
const panelKey = z.enum(['load address', 'examine', 'deposit', 'continue', 'start']);

/** What can be asked of a lab. Each row has a handler in `src/main/lab/api/`; its comment is its manual. */
export const METHODS = {
  /** Allows those of the lab file's requests, which the `lab` feed lists as `untrusted`. */
  'lab.trust': takes({ requests: z.array(z.string()) }).gives(),
  /** Has the workstation leave this project for another folder. It does nothing under `openLab`. */
  'lab.open': takes({ folder: path }).gives(),
  /** Shows the desktop app's folder dialog, and gives the choice. Elsewhere it gives nothing. */
  'lab.chooseFolder': takes({}).gives<string | undefined>(),
  /** The folders in one of this computer's folders, for choosing a project. `~` is the user's home. */
  'lab.browse': takes({ folder: path }).gives<view.FolderListing>(),
  /** The folders of the other projects that were opened lately, the latest first. */
  'lab.recent': takes({}).gives<string[]>(),
  /** The examples and empty templates that a project can start from, each with a free folder for it. */
  'lab.examples': takes({}).gives<view.Examples>(),
  /** Copies an example into a new folder, which the workstation then opens. */
  'lab.createProject': takes({ example: z.string(), folder: path }).gives(),
  /** Replaces the lab file's `project`, and keeps the file's comments. */
  'lab.saveProject': takes({ project: projectSchema }).gives(),
  /** Adds a file, or a folder's sources, to the project's `files`. If those were none, what `build.plan` finds is listed too. */
  'lab.join': takes({ path, satellite, open }).gives(),
  /** Leaves a file or a folder out of the project. */
  'lab.leaveOut': takes({ path }).gives(),
  /** This computer's serial ports. */
  'lab.serialPorts': takes({}).gives<view.SerialPortSummary[]>(),
  /** The user's preferences, with this project's laid over them. */
  'lab.preferences': takes({}).gives<Record<string, unknown>>(),
  /** Stores one preference, for this project or for all. */
  'lab.prefer': takes({
    key: z.string().max(100),
    value: z.json(),
    forProject: z.boolean(),
  }).gives(),

  /** Adds a satellite to the lab file, or with `replaces` changes or renames one. */
  'satellite.save': takes({
    name: satelliteNameSchema,
    entry: satelliteSchema,
    replaces: satellite.optional(),
  }).gives(),
  /** Takes a satellite out of the lab file, and disconnects it. */
  'satellite.remove': takes({ satellite }).gives(),
  /** Connects again. A simulated satellite is switched off and on. */
  'satellite.restart': takes({ satellite }).gives(),

  /** The entries of one folder. The project's own folder is `''`. */
  'files.list': takes({ path }).gives<view.FolderEntry[]>(),
  /** The paths of up to 100,000 of the project's files, the shallowest first. */
  'files.all': takes({}).gives<string[]>(),
  /** The paths that hold every word of `query`, and whether that is all of them. */
  'files.findNames': takes({ query: z.string().max(200) }).gives<view.Findings<string>>(),
  /** The lines that hold `query` in either letter case, and whether that is all of them. */
  'files.findText': takes({ query: searchText }).gives<view.Findings<view.SearchHit>>(),
  /** Those lines alone: at most 200. */
  'files.search': takes({ query: searchText }).gives<view.SearchHit[]>(),
  /** A text file, in whatever encoding it has. */
  'files.read': takes({ path }).gives<view.FileContent>(),
  /** Saves in the file's own encoding and line ends. With `revision`, only over that one. */
  'files.write': takes({ path, text, revision: z.string().optional() }).gives<view.SaveResult>(),
  /** Makes an empty file or folder. */
  'files.create': takes({ path, folder: z.boolean() }).gives(),
  /** Moves a file or folder. The lab file's list of files follows. */
  'files.rename': takes({ path, to: path }).gives(),
  /** Deletes a file, or an empty folder. */
  'files.remove': takes({ path }).gives(),
  /** The unsaved text that is kept for this project. */
  'drafts.all': takes({}).gives<view.Draft[]>(),
  /** Keeps a file's unsaved text, outside the project. */
  'drafts.keep': takes({ path, text, revision: z.string() }).gives(),
  /** Forgets a file's unsaved text. */
  'drafts.drop': takes({ path }).gives(),

  /** Translates `text` as if it were the file at `path`. It checks the lab file too. */
  'build.check': takes({ satellite: satellite.optional(), path, text }).gives<view.CheckResult>(),
  /** Builds without running, and gives the sizes; nothing if the build fails. */
  'build.measure': takes({ satellite, file: path.optional() }).gives<view.MemoryUse | undefined>(),
  /** What Run would build while the file `open` is in the editor. For a Makefile, what it last built. */
  'build.plan': takes({ satellite, open }).gives<view.BuildPlan>(),

  /** The window's Run and Debug. Saves every window's text, ends what is on the satellite, builds and starts. `open` chooses among several programs; `file` is a source to build alone, an executable or a tape. */
  'program.launch': takes({
    satellite,
    open,
    file: path.optional(),
    debug: z.boolean().optional(),
    breakpoints,
  }).gives<view.Launch>(),
  /** Builds the project, or `file` alone, and starts it at the satellite's terminal. */
  'program.run': takes({ satellite, file: path.optional() }).gives<Diagnostic[]>(),
  /** Builds and runs to the end, with no terminal. A failed build or a lost link is an error. */
  'program.execute': takes({
    satellite,
    file: path.optional(),
    open,
    args: z.array(z.string()).optional(),
    input: z.union([text, bytes]).optional(),
  }).gives<{
    status: number;
    reason: string;
    output: Uint8Array;
    error: Uint8Array;
    remarks: string[];
  }>(),
  /** Stops the program where it is. */
  'program.pause': takes({ satellite }).gives(),
  /** Lets a paused program go on. */
  'program.resume': takes({ satellite }).gives(),
  /** Ends the program with a core file, even if the operator has halted it. */
  'program.dumpCore': takes({ satellite }).gives(),
  /** Ends whatever the satellite is running, or a build for it, and leaves it in terminal mode. */
  'program.kill': takes({ satellite }).gives(),

  /** Types at the satellite's terminal, for the program or else the shell. */
  'terminal.type': takes({ satellite, bytes }).gives(),
  /** Tells the shell the terminal's size. */
  'terminal.resize': takes({ satellite, columns: terminalSide, rows: terminalSide }).gives(),
  /** Empties the screen and the scrollback. */
  'terminal.clear': takes({ satellite }).gives(),
  /** Undoes whatever modes have been set on the screen, and keeps its text. */
  'terminal.reset': takes({ satellite }).gives(),

  /** The size of memory, and the latest program's symbols. */
  'memory.map': takes({ satellite }).gives<view.MemoryMap>(),
  /** Reads by physical address. */
  'memory.read': takes({ satellite, address: physicalAddress, count: word }).gives<Uint8Array>(),
  /** Writes by physical address. The communication package cannot be changed. */
  'memory.write': takes({ satellite, address: physicalAddress, bytes }).gives(),

  /** Sets the switch register of a simulated satellite. */
  'panel.switches': takes({ satellite, word }).gives(),
  /** Moves its HALT switch. */
  'panel.halt': takes({ satellite, down: z.boolean() }).gives(),
  /** Presses one of its keys, which act only while it is halted. */
  'panel.press': takes({ satellite, key: panelKey }).gives(),

  /** The user's own files that `profile.export` would replace. */
  'profile.obstacles': takes({ satellite, format: profileFormat }).gives<string[]>(),
  /** Writes the latest run's profile in the project, and gives the files' names. Only with `replace` does it replace those. */
  'profile.export': takes({
    satellite,
    format: profileFormat,
    replace: z.boolean().optional(),
  }).gives<string[]>(),

  /** For a command in a satellite's shell: what it needs to know of that satellite. */
  'relay.satellite': takes({ satellite }).gives<RelayedSatellite>(),
  /** Answers a read or write that the `relay` feed has asked for. */
  'relay.answer': takes({ job, answer: relayAnswer }).gives(),
  /** Passes on what was typed at the command's terminal. */
  'relay.keys': takes({ job, bytes }).gives(),
  /** Signals the command's program, or pauses it under `db`. */
  'relay.control': takes({ job, action: relayAction }).gives(),

  ...LANGUAGE_METHODS,
  ...DEBUG_METHODS,
  ...TASK_METHODS,
  ...TASK_STACK_METHODS,
  ...TIMELINE_METHODS,
  ...GLOBAL_METHODS,
  ...DEVICE_METHODS,
  ...LINE_METHODS,
};

/** What can be watched. A feed costs nothing while nobody watches it. */
export const FEEDS = {
  /** The project, and each satellite's state and program, at every change. */
  lab: takes({}).gives<view.LabState>(),
  /** The folders in which something changed. */
  files: takes({}).gives<string[]>(),
  /** `program.launch` asks its watchers to save their text, and waits until they have. */
  'drafts.wanted': takes({}).gives<true>(),
  /** What the satellite's terminal shows, beginning with its scrollback. A VT52's codes come as ANSI's. */
  terminal: takes({ satellite }).gives<Uint8Array>(),
  /** A range of memory as it changes. */
  memory: takes({
    satellite,
    address: physicalAddress,
    count: z.int().min(2).max(4096),
    disassemble: z.boolean(),
  }).gives<view.MemoryWindow>(),
  /** The front panel's lamps and switches. */
  panel: takes({ satellite }).gives<view.PanelState>(),
  /** Where the latest run has spent its time. */
  profile: takes({ satellite }).gives<view.Profile>(),
  /** The link's counts and rates, and the system calls that cross it. */
  link: takes({ satellite }).gives<view.LinkActivity>(),
  /** The processes of the job that started on this satellite. */
  processes: takes({ satellite }).gives<view.JobProcess[]>(),
  /** Those of its latest job, with the last 50 that have ended. */
  processLog: takes({ satellite }).gives<view.LoggedProcess[]>(),
  /** Runs a program for a command in a shell. It is killed if the feed stops first. */
  relay: takes({ satellite, job, request: relayRequest }).gives<RelayEvent>(),
  ...LANGUAGE_FEEDS,
  ...DEBUG_FEEDS,
  ...TASK_FEEDS,
  ...GLOBAL_FEEDS,
  ...DEVICE_FEEDS,
  ...LINE_FEEDS,
};

export type PanelKey = z.infer<typeof panelKey>;
