import { Command } from 'commander';
import { resolve } from 'node:path';
import { inputFrom } from '../cp/files/memory-streams';
import type { StandardStreams } from '../cp/process';
import { DebugConsole } from '../debug/console/console';
import type { Launcher } from '../debug/console/context';
import { Debugger } from '../debug/debugger';
import { Symbols } from '../debug/program/symbols';
import type { RunRequest, Session } from '../lab/satellite/session';
import { readExecutable } from '../toolchain/ld/executable';
import { converse } from './support/debug-prompt';
import { HostStreams } from './support/host-streams';
import { placeOfRun, withSatellite, writeStatistics, type Satellite } from './support/run-program';
import { addRunOptions, type RunFlags } from './support/satellite-options';
import { supervise } from './support/supervise';
import { say } from './support/tell';

function launcherOn(session: Session, request: RunRequest, { trace }: RunFlags): Launcher {
  return {
    cwd: request.cwd,
    kill: () => session.stop(),
    launch(args, redirected) {
      const streams = { ...request.streams, ...redirected };
      const program = session.run({
        ...request,
        args: [...request.args, ...args],
        streams,
        stopAtEntry: true,
      });
      program.warned.on(say);
      if (trace) program.traced.on((line) => process.stderr.write(`${line}\n`));
      const stopSupervising = supervise(session, program);
      program.ended.then(stopSupervising, stopSupervising);
      return program;
    },
  };
}

/** Reaches its satellite at the first `run`, since a core file can be looked at without one. */
function patientLauncher(
  flags: RunFlags,
  requestFor: (satellite: Satellite) => Promise<RunRequest>,
): Launcher & { close(): Promise<void> } {
  let launcher: Launcher | undefined;
  let inUse: Promise<void> | undefined;
  let release: (() => void) | undefined;
  const reach = (reached: () => void): Promise<void> =>
    withSatellite(flags, async (satellite) => {
      launcher = launcherOn(satellite as Session, await requestFor(satellite), flags);
      reached();
      await new Promise<void>((resolve) => (release = resolve));
      await writeStatistics(satellite, flags);
    });
  return {
    cwd: resolve('.'),
    async prepare() {
      if (!launcher) await new Promise<void>((ok, fail) => (inUse = reach(ok)).catch(fail));
    },
    launch: (args, redirected) => launcher!.launch(args, redirected),
    kill: async () => launcher?.kill(),
    async close() {
      release?.();
      if (launcher) await inUse;
    },
  };
}

async function debug(file: string, core: string | undefined, flags: RunFlags): Promise<void> {
  const engine = new Debugger(new Symbols(readExecutable(file), resolve(file), file));
  if (core !== undefined) await engine.openCore(core, core);
  const requestOf = async (satellite: Satellite, streams: StandardStreams): Promise<RunRequest> => {
    const place = await placeOfRun(satellite, flags);
    return { ...place, executable: resolve(file), args: [file], streams };
  };
  // In the window's terminal, the window shows the core file too.
  if (core !== undefined && !process.env.SPS_LAB) {
    return withStreams(async (host, streams) => {
      const launcher = patientLauncher(flags, (satellite) => requestOf(satellite, streams));
      host.escaped.on(() => void launcher.kill());
      const commands = new DebugConsole(engine, launcher, streams);
      process.exitCode = await converse(commands, host).finally(launcher.close);
    });
  }
  await withSatellite(flags, (satellite) =>
    withStreams(async (host, streams) => {
      const request = await requestOf(satellite, streams);
      const commands =
        'target' in satellite
          ? new DebugConsole(engine, launcherOn(satellite, request, flags), streams)
          : satellite.debug(request, core && resolve(core));
      host.escaped.on(() => void satellite.stop());
      process.exitCode = await converse(commands, host);
    }).finally(() => writeStatistics(satellite, flags)),
  );
}

async function withStreams(
  use: (host: HostStreams, streams: StandardStreams) => Promise<void>,
): Promise<void> {
  const host = new HostStreams();
  // Commands that come from a pipe are not the program's input.
  const input = host.hasKeyboard ? host.streams.input : inputFrom();
  await use(host, { ...host.streams, input }).finally(() => host.close());
}

export const command = addRunOptions(new Command())
  .description('Debugs a program on a satellite, or its core file. Type "help" for the commands.')
  .argument('<file>', 'an executable; compile it with -g to see variables')
  .argument('[core]', 'a core file that it has left')
  .addHelpText(
    'after',
    "\nExamples:\n  sps db --model 11/20 a.out\n  echo 'bt full' | sps db a.out core",
  )
  .action(debug);
