import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BuiltSource, SourcePlace } from '../../../shared/api';
import { Emitter } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { Debugger } from '../../debug/debugger';
import { listAround } from '../../debug/listing';
import { builtAssembly } from '../build/built-assembly';
import type { Lab } from '../lab';
import { debuggerFor, programOf } from '../run/debugging';
import { readExecutableFile, type ExecutableFile } from '../run/executable';
import { buildAndStart, setBreakpoints } from '../run/launch';
import { sourceTexts, textIfAny } from '../run/source-texts';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import { follow, whileWatched } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';
import { diagnosticsOf } from './programs';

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

/** The debugger's, or else the one that a debugger could take over. */
function programOn({ debugSession, latest }: ConnectedSatellite): ExecutableFile | undefined {
  return debugSession.engine ? programOf(debugSession.engine) : latest?.program;
}

function builtSources(lab: Lab, program: ExecutableFile | undefined): BuiltSource[] {
  return [...(program ? sourceTexts(lab, program) : [])].map(([path, built]) => {
    const saved = textIfAny(lab, path);
    return { path, built, saved: saved === built ? undefined : saved };
  });
}

export const debugMethods = {
  async 'debug.start'(lab, { satellite, ...request }) {
    const connected = await lab.connected(satellite);
    return diagnosticsOf(await buildAndStart(lab, connected, { ...request, debug: true }));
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
    await setBreakpoints(lab, engine, breakpoints);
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
  'debug.assembly': async (lab, { satellite, path }) =>
    builtAssembly(programOf(await engineOf(lab, satellite)), lab.files.hostPath(path)),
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
  async 'debug.sources'(lab, { satellite }, feed) {
    const connected = await lab.connected(satellite);
    const changed = new Emitter();
    let program = programOn(connected);
    const lookForNewProgram = (): void => {
      const old = program;
      program = programOn(connected);
      if (program?.executable !== old?.executable) changed.emit();
    };
    whileWatched(feed, lab.changed, lookForNewProgram);
    whileWatched(feed, connected.debugSession.changed, lookForNewProgram);
    whileWatched(feed, lab.folderWatch.changed, () => changed.emit());
    let last: BuiltSource[] | undefined;
    await follow(feed, changed, () => {
      const sources = builtSources(lab, program);
      return isDeepStrictEqual(sources, last) ? undefined : (last = sources);
    });
  },
} satisfies Partial<FeedHandlers>;
