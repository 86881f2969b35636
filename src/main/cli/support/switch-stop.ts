/** What `run` and `l11` do when -1 in the switch register has stopped their program. */
import { resolve } from 'node:path';
import { UserError } from '../../../shared/errors';
import type { CpProcess } from '../../cp/process';
import type { Fault } from '../../cp/target';
import { DebugConsole } from '../../debug/console/console';
import { debuggerFor } from '../../lab/run/debugging';
import { octalWord } from '../../pdp11/bytes';
import { REGISTER_NAMES } from '../../pdp11/registers';
import { converse } from './debug-prompt';
import type { HostStreams } from './host-streams';
import { say } from './tell';

const CONTROL_C = '\x03';

async function debugHere(program: CpProcess, path: string, host: HostStreams): Promise<void> {
  const engine = debuggerFor({ path, executable: program.tracee!.executable });
  const launcher = {
    cwd: resolve('.'),
    path,
    async kill(): Promise<void> {
      program.kill();
      await program.ended;
    },
    launch(): never {
      throw new UserError('To run it again, use sps db.');
    },
  };
  engine.attach(program);
  await converse(new DebugConsole(engine, launcher, host.streams), host, program.ended);
}

export async function offerChoices(
  program: CpProcess,
  fault: Fault,
  path: string,
  host: HostStreams,
): Promise<void> {
  const { general, ps } = await fault.registers();
  const values = REGISTER_NAMES.map((name, i) => `${name} ${octalWord(general[i])}`);
  say(`stopped by the switch register\n${values.join('  ')}  ps ${octalWord(ps)}`);
  if (!host.hasKeyboard) return program.dumpCore();
  for (;;) {
    say('press Enter to debug, r to resume, d to dump core, or k to kill');
    const key = await host.nextKey();
    if (key === '\r' || key === '\n') return debugHere(program, path, host);
    if (key === 'r') return program.resume();
    if (key === 'd') return program.dumpCore();
    if (key === 'k' || key === CONTROL_C) return program.kill();
  }
}
