import { Command } from 'commander';
import { resolve } from 'node:path';
import { inputFrom } from '../cp/files/memory-streams';
import type { StandardStreams } from '../cp/process';
import { DebugConsole, type CommandLine } from '../debug/console/console';
import type { Launcher } from '../debug/console/context';
import { debuggerFor, launchRequest } from '../lab/run/debugging';
import { readExecutableFile, type ExecutableFile } from '../lab/run/executable';
import type { RunRequest } from '../lab/run/run';
import { RunSettings } from '../lab/run/settings';
import type { CommandSatellite } from '../server/command-satellite';
import { converse } from './support/debug-prompt';
import { HostStreams } from './support/host-streams';
import { writeStatistics } from './support/report-files';
import { reporterFor } from './support/run-program';
import { openSatellite } from './support/satellite';
import { addRunOptions, type RunFlags } from './support/satellite-options';

/** The satellite that `db` runs its program on, which is opened when it is first needed. */
class DebugTarget {
  private opened?: { satellite: CommandSatellite; settings: RunSettings };

  constructor(
    private readonly file: ExecutableFile,
    private readonly name: string,
    private readonly flags: RunFlags,
  ) {}

  async open(): Promise<void> {
    if (this.opened) return;
    const settings = await RunSettings.read('.', this.flags);
    this.opened = { settings, satellite: await openSatellite(settings, this.flags) };
  }

  /** In the window's terminal the window's lab has the debugger, so that both show one session. */
  relayedDebugger(streams: StandardStreams, core?: string): CommandLine | undefined {
    return this.opened?.satellite.debug?.(
      this.request(streams),
      reporterFor(this.flags),
      core && resolve(core),
    );
  }

  launcher(streams: StandardStreams): Launcher {
    return {
      cwd: resolve('.'),
      path: this.file.path,
      prepare: () => this.open(),
      launch: (args, redirected) => {
        const request = launchRequest(this.request(streams), args, redirected);
        return this.opened!.satellite.run(request, reporterFor(this.flags)).process!;
      },
      kill: () => this.stop(),
    };
  }

  async stop(): Promise<void> {
    await this.opened?.satellite.stop();
  }

  async close(): Promise<void> {
    const satellite = this.opened?.satellite;
    if (satellite) await writeStatistics(satellite, this.flags).finally(satellite.close);
  }

  private request(streams: StandardStreams): RunRequest {
    const { settings, satellite } = this.opened!;
    const environment = settings.environment(satellite.address);
    return { ...environment, file: this.file, args: [this.name], streams };
  }
}

async function debug(name: string, core: string | undefined, flags: RunFlags): Promise<void> {
  const file = readExecutableFile(resolve(name), name);
  const engine = debuggerFor(file, name);
  if (core !== undefined) await engine.openCore(core, core);
  const target = new DebugTarget(file, name, flags);
  // A core file needs no satellite until `run`, unless the window is to show it too.
  if (core === undefined || process.env.SPS_LAB) await target.open();
  const host = new HostStreams();
  try {
    // Commands that come from a pipe are not the program's input.
    const streams = { ...host.streams, input: host.hasKeyboard ? host.streams.input : inputFrom() };
    const commands =
      target.relayedDebugger(streams, core) ??
      new DebugConsole(engine, target.launcher(streams), streams);
    host.escaped.on(() => void target.stop());
    process.exitCode = await converse(commands, host);
  } finally {
    host.close();
    await target.close();
  }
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
