import { resolve } from 'node:path';
import type { LineBreakpoint, SourcePlace } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import type { Debugger } from '../../debug/debugger';
import { listAround } from '../../debug/listing';
import type { Lab } from '../lab';
import { debuggerFor } from '../run/debugging';
import { readExecutableFile } from '../run/executable';
import { buildIn, runAtTerminal, settingsIn } from '../run/in-lab';
import { follow } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

const engineOf = async (lab: Lab, satellite: string): Promise<Debugger> =>
  (await lab.connected(satellite)).debugSession.required();

/** Under the name that the editor knows. */
export function inProject<Item extends { source?: SourcePlace }>(lab: Lab, item: Item): Item {
  const { source } = item;
  return {
    ...item,
    source: source && { ...source, path: lab.files.nameOf(source.path) ?? source.path },
  };
}

async function setAll(
  lab: Lab,
  engine: Debugger,
  byFile: Record<string, LineBreakpoint[]> = {},
): Promise<void> {
  for (const [path, lines] of Object.entries(byFile)) {
    await engine.breakpoints.replaceInFile(resolve(lab.folder, path), lines);
  }
}

export const debugMethods = {
  async 'debug.start'(lab, { satellite, file: path, breakpoints }) {
    const connected = await lab.connected(satellite);
    const settings = settingsIn(lab, path, { debug: true });
    return connected.building(async () => {
      const { file, diagnostics } = await buildIn(lab, connected, settings);
      if (!file) return diagnostics;
      const engine = debuggerFor(file, settings.programName());
      engine.log = (text) => connected.terminal.show(text);
      await setAll(lab, engine, breakpoints);
      const hasBreakpoints = engine.state().breakpoints.some(({ problem }) => !problem);
      const staysAtEntry = !hasBreakpoints && !(await engine.breakpoints.addAtMain());
      void runAtTerminal(lab, connected, settings, file, (process) => {
        engine.start(process, staysAtEntry);
        connected.debugSession.take(engine);
      });
      return diagnostics;
    });
  },
  async 'debug.attach'(lab, { satellite, breakpoints }) {
    const connected = await lab.connected(satellite);
    const process = connected.process();
    if (connected.debugSession.isFollowing) return connected.debugSession.required().pause();
    if (connected.session.state === 'halted') {
      throw new UserError(
        `${satellite} is halted, and hears nothing on the link. Dump core, and debug that.`,
      );
    }
    const engine = debuggerFor(connected.latest!.program, connected.latest!.summary.name);
    engine.log = (text) => connected.terminal.show(text);
    await setAll(lab, engine, breakpoints);
    engine.attach(process);
    connected.debugSession.take(engine);
  },
  async 'debug.openCore'(lab, { satellite, core, executable }) {
    const { debugSession } = await lab.connected(satellite);
    const engine = debuggerFor(readExecutableFile(lab.files.hostPath(executable)), executable);
    await engine.openCore(lab.files.hostPath(core), core);
    if (debugSession.isFollowing)
      throw new UserError(`A program is being debugged on ${satellite}. Stop it first.`);
    debugSession.take(engine);
  },
  'debug.leave': async (lab, { satellite }) =>
    (await lab.connected(satellite)).debugSession.engine?.leave(),
  'debug.resume': async (lab, { satellite, motion, level }) =>
    (await engineOf(lab, satellite)).move(motion, level),
  'debug.pause': async (lab, { satellite }) => (await engineOf(lab, satellite)).pause(),

  async 'debug.setBreakpoints'(lab, { satellite, path, lines }) {
    const { breakpoints } = await engineOf(lab, satellite);
    return (await breakpoints.replaceInFile(resolve(lab.folder, path), lines)).map((each) =>
      inProject(lab, each),
    );
  },
  'debug.addBreakpoint': async (lab, { satellite, ...request }) =>
    inProject(lab, await (await engineOf(lab, satellite)).breakpoints.add(request)),
  'debug.addWatchpoint': async (lab, { satellite, expression, ...choice }) =>
    (await engineOf(lab, satellite)).breakpoints.watch(expression, choice),
  'debug.removeBreakpoint': async (lab, { satellite, id }) =>
    (await engineOf(lab, satellite)).breakpoints.remove(id),

  'debug.threads': async (lab, { satellite }) =>
    (await (await engineOf(lab, satellite)).snapshot.threads?.all()) ?? [],
  async 'debug.backtrace'(lab, { satellite, thread, limit }) {
    const backtrace = await (await engineOf(lab, satellite)).snapshot.backtrace(thread, limit);
    return { ...backtrace, frames: backtrace.frames.map((frame) => inProject(lab, frame)) };
  },
  'debug.variables': async (lab, { satellite, scope, ...choice }) =>
    (await engineOf(lab, satellite)).snapshot.variables(scope, choice),
  'debug.evaluate': async (lab, { satellite, expression, readOnly, ...choice }) =>
    (await engineOf(lab, satellite)).snapshot.evaluate(expression, choice, readOnly),
  'debug.children': async (lab, { satellite, expression, start, ...choice }) =>
    (await engineOf(lab, satellite)).snapshot.children(expression, choice, start),
  async 'debug.disassemble'(lab, { satellite, address, count, before }) {
    const { symbols, memory } = (await engineOf(lab, satellite)).snapshot;
    return (await listAround(symbols, memory, address, count, before)).map((each) =>
      inProject(lab, each),
    );
  },
} satisfies Partial<MethodHandlers>;

export const debugFeeds = {
  async debug(lab, { satellite }, feed) {
    const { debugSession } = await lab.connected(satellite);
    await follow(feed, debugSession.changed, () => {
      const { stop, breakpoints, ...rest } = debugSession.state();
      return {
        ...rest,
        stop: stop && { ...stop, frame: inProject(lab, stop.frame) },
        breakpoints: breakpoints.map((each) => inProject(lab, each)),
      };
    });
  },
} satisfies Partial<FeedHandlers>;
