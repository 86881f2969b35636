import { Command, InvalidArgumentError } from 'commander';
import { version } from '../host/installation';
import { print, say } from './support/tell';
import { onTermination } from './support/termination';

interface Options {
  browser?: boolean;
  open: boolean;
  port?: number;
}

const LAST_PORT = 65535;
/** A lab may have many satellites to stop. */
const CLOSING_MS = 10_000;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`A port is a number up to ${LAST_PORT}; 0 is any free one.`);
}

async function serve(folder: string, { open, port }: Options): Promise<void> {
  const { serveWorkstation } = await import('../server/server');
  const { openInBrowser } = await import('../server/launch');
  const workstation = await serveWorkstation(folder, { port });
  const stopped = new Promise<unknown>((stop) => {
    process.once('SIGINT', stop);
    onTermination(() => stop(undefined), CLOSING_MS);
  });
  say(`serving ${workstation.lab.folder} at this address; Control-C stops it`);
  print(`${workstation.url}\n`);
  if (open)
    openInBrowser(workstation.url, () => say('no browser started; open the address in one'));
  await stopped;
  await workstation.close();
}

async function openWorkstation(named: string | undefined, options: Options): Promise<void> {
  const { chooseProject } = await import('../lab/project/projects');
  const folder = chooseProject(named, process.cwd());
  if (!options.browser && options.open && options.port === undefined) {
    const { runDesktop } = await import('../server/launch');
    const obstacle = await runDesktop(folder);
    if (obstacle === undefined) return;
    say(`Electron cannot start (${obstacle}), so the workstation opens in your browser`);
  }
  await serve(folder, options);
}

export const command = new Command()
  .description('Opens the workstation on a project folder.')
  .argument('[folder]', 'default: this one if it has sps.json, else the last one, else an example')
  .option('--browser', 'use a browser instead of a window of its own')
  .option('--no-open', 'only serve the window and print its address')
  .option('--port <N>', 'serve it on this port of 127.0.0.1', parsePort)
  .version(version(), '--version', 'print the version')
  .addHelpText('after', '\nExample:\n  sps my-project --browser')
  .action(openWorkstation);
