/** What Run and Debug do in a lab, from the unsaved text to the program at its terminal. */
import { resolve } from 'node:path';
import type { Launch, LineBreakpoint, Params } from '../../../shared/api';
import type { Debugger } from '../../debug/debugger';
import { kindOfFile } from '../build/file-kind';
import type { Lab } from '../lab';
import { saveEveryWindow } from '../project/drafts';
import { makeRequests } from '../project/trust';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import { BuildStopped, isBusy, stopSatellite, whileBuilding } from './building';
import { debuggerFor } from './debugging';
import type { NamedExecutable } from './executable';
import { buildIn, runAtTerminal, settingsIn } from './in-lab';
import type { RunSettings } from './settings';
import { sourceTexts } from './source-texts';
import { runTape } from './tape-in-lab';

type Request = Params<'program.launch'>;
type Breakpoints = Record<string, LineBreakpoint[]>;

export async function setBreakpoints(
  lab: Lab,
  engine: Debugger,
  byFile: Breakpoints = {},
): Promise<void> {
  for (const [path, lines] of Object.entries(byFile)) {
    await engine.breakpoints.replaceInFile(resolve(lab.folder, path), lines);
  }
}

async function startDebugging(
  lab: Lab,
  connected: ConnectedSatellite,
  settings: RunSettings,
  file: NamedExecutable,
  breakpoints?: Breakpoints,
): Promise<void> {
  const engine = debuggerFor(file, file.name);
  engine.log = (text) => connected.terminal.show(text);
  await setBreakpoints(lab, engine, breakpoints);
  const hasBreakpoints = engine.state().breakpoints.some(({ problem }) => !problem);
  const staysAtEntry = !hasBreakpoints && !(await engine.breakpoints.addAtMain());
  void runAtTerminal(lab, connected, settings, file, (process) => {
    engine.start(process, staysAtEntry);
    connected.debugSession.take(engine);
  });
}

/** Of those in the program's own files. */
function passedBreakpoints(
  lab: Lab,
  file: NamedExecutable,
  byFile: Breakpoints = {},
): string | undefined {
  const texts = sourceTexts(lab, file);
  const places = Object.entries(byFile)
    .filter(([path]) => texts.has(path))
    .flatMap(([path, lines]) => lines.map(({ line }) => `${path}:${line}`));
  if (places.length === 0) return undefined;
  const others = places.length > 1 ? ` and ${places.length - 1} more` : '';
  return `Run passes the breakpoint at ${places[0]}${others}. Press Debug to stop there.`;
}

/** Builds and starts on a satellite that is free. */
export function buildAndStart(
  lab: Lab,
  connected: ConnectedSatellite,
  { file: path, open, debug, breakpoints }: Omit<Request, 'satellite'>,
): Promise<Launch> {
  const settings = settingsIn(lab, path, { debug, main: open });
  return whileBuilding(lab, connected, async (signal): Promise<Launch> => {
    const { file, diagnostics, choices } = await buildIn(lab, connected, settings, signal);
    if (!file) return { diagnostics, choices };
    if (debug) {
      await startDebugging(lab, connected, settings, file, breakpoints);
      return { diagnostics, hasStarted: true };
    }
    void runAtTerminal(lab, connected, settings, file);
    const remark = passedBreakpoints(lab, file, breakpoints);
    if (remark) void connected.terminal.show(remark);
    return { diagnostics, hasStarted: true, remark };
  });
}

export async function launch(lab: Lab, { satellite, ...request }: Request): Promise<Launch> {
  await saveEveryWindow(lab);
  const { file } = request;
  const untrusted = file === undefined ? lab.trust.missing(makeRequests(lab.file)) : [];
  if (untrusted.length > 0) return { diagnostics: [], untrusted };
  if (file !== undefined && kindOfFile(lab.files.hostPath(file)) === 'tape') {
    await runTape(lab, satellite, file);
    return { diagnostics: [], hasStarted: true };
  }
  let connected: ConnectedSatellite;
  // Of several launches at once, the last has the satellite.
  do {
    await stopSatellite(lab, satellite);
    connected = await lab.connected(satellite);
  } while (isBusy(connected));
  try {
    return await buildAndStart(lab, connected, request);
  } catch (error) {
    if (error instanceof BuildStopped) return { diagnostics: [] };
    throw error;
  }
}
