import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { EXIT_BAD_USAGE, EXIT_SPS_FAILED, messageOf, UserError } from '../../shared/errors';
import { examineLine, sendBreak } from '../cp/targets/pdp11/doctor/examine-line';
import { describeRoundTrip, type Finding } from '../cp/targets/pdp11/doctor/findings';
import { libraryPath } from '../host/installation';
import { loadPty } from '../lab/instruments/shell';
import { RunSettings } from '../lab/run/settings';
import { baudOf, USUAL_BAUD } from '../link/baud';
import { openLine } from '../link/drivers/open-line';
import { listPorts } from '../link/drivers/ports';
import { wholeNumber } from './support/satellite-options';
import { print } from './support/tell';

interface Flags {
  sp?: string;
  baud?: number;
  wait?: number;
  break?: boolean;
}

type Row = [name: string, state: string];

function printRows(heading: string, rows: Row[]): void {
  const width = Math.max(...rows.map(([name]) => name.length));
  const lines = rows.map(([name, state]) => `  ${name.padEnd(width)}  ${state}`.trimEnd());
  print(`${[heading, ...lines].join('\n')}\n`);
}

function onPath(name: string, purpose: string): Row {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = folders.map((folder) => join(folder, file)).find(existsSync);
  return [name, found ?? `not found; needed only for ${purpose}`];
}

async function nativeModule(name: string, loading: Promise<unknown>, use: string): Promise<Row> {
  const failure = (error: unknown): string =>
    `does not load, so there are no ${use}: ${messageOf(error).split('\n')[0]}`;
  return [name, await loading.then(() => 'ok', failure)];
}

async function tools(): Promise<Row[]> {
  const isBuilt = ['rom.o', 'trap.o', 'libc.a'].every((name) => existsSync(libraryPath(name)));
  if (!isBuilt) process.exitCode = EXIT_SPS_FAILED;
  return [
    ['node', process.version],
    ['firmware and libc', isBuilt ? 'ok' : 'missing; run `npm run build`'],
    await nativeModule('serialport', import('serialport'), 'serial lines'),
    await nativeModule('node-pty', loadPty(), 'shells in the window'),
    onPath('pdp11-aout-gcc', '--toolchain gcc'),
    onPath('pdp11', 'SIMH as a satellite'),
  ];
}

async function findingOn(
  address: string,
  baud: number | undefined,
  flags: Flags,
): Promise<Finding> {
  const heading = (rate: number): void => print(`Line ${address} at ${rate} baud\n`);
  const line = await openLine(address, baud).catch((error: unknown) => {
    heading(baud ?? USUAL_BAUD);
    throw error;
  });
  try {
    heading(baudOf(line));
    const { wait = 0 } = flags;
    if (flags.break) {
      await sendBreak(line);
      print('  BREAK has been sent.\n');
    }
    if (wait > 0) print(`  Restart the satellite within ${wait} s.\n`);
    return await examineLine(line, 1000 * wait);
  } finally {
    await line.close();
  }
}

async function testLine(address: string, baud: number | undefined, flags: Flags): Promise<void> {
  let finding: Partial<Finding>;
  try {
    finding = await findingOn(address, baud, flags);
  } catch (error) {
    if (!(error instanceof UserError) || error.exitStatus === EXIT_BAD_USAGE) throw error;
    finding = { advice: error.message };
  }
  const { cause, advice, isSound, roundTripMs } = finding;
  if (cause) print(`  ${cause}.\n`);
  if (roundTripMs !== undefined) print(`  ${describeRoundTrip(roundTripMs)}\n`);
  print(`  ${advice}\n`);
  if (!isSound) process.exitCode = EXIT_SPS_FAILED;
}

async function doctor(flags: Flags): Promise<void> {
  const { address, baud } = await RunSettings.specFor(flags);
  if (flags.sp !== undefined && address === undefined) {
    throw new UserError(`${flags.sp} is simulated, and has no line to test.`, EXIT_BAD_USAGE);
  }
  if (flags.break && address === undefined) {
    throw new UserError('--break needs a line. Name one with --sp.', EXIT_BAD_USAGE);
  }
  printRows('Tools', await tools());
  const found = (await listPorts()).map(({ path, description }): Row => [
    `serial:${path}`,
    description,
  ]);
  printRows('Serial ports', found.length > 0 ? found : [['none found', '']]);
  if (address !== undefined) await testLine(address, baud, flags);
}

export const command = new Command()
  .description('Lists tools and serial ports. With --sp, tests that line and names what is wrong.')
  .option('--sp <where>', 'a name in sps.json, serial:PATH, tcp://HOST:PORT or telnet://HOST:PORT')
  .option('--baud <rate>', "the line's rate (default: 9600)", wholeNumber(50, 4_000_000))
  .option('--wait <seconds>', 'listen first, while you restart the satellite', wholeNumber(0, 600))
  .option('--break', 'send BREAK first, which halts an LSI-11 that is jumpered for it')
  .addHelpText('after', '\nExample:\n  sps doctor --sp serial:/dev/ttyUSB0')
  .action(doctor);
