import { Command, InvalidArgumentError } from 'commander';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { specFromOptions, type SatelliteOptions } from '../lab/run/options';
import { serveSatellite } from '../lab/satellite/serve';
import { attachHostTerminal } from './support/host-terminal';
import { addSimulationOptions } from './support/satellite-options';
import { say } from './support/tell';
import { onTermination } from './support/termination';

interface Endpoint {
  host?: string;
  port: number;
}

interface Flags extends SatelliteOptions {
  listen: Endpoint;
  terminal?: boolean;
}

function endpoint(text: string): Endpoint {
  const [, ipv6, name, digits] = /^(?:\[([^\]]+)\]:|([^:\s]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (Number(digits) <= 0xffff) return { host: ipv6 ?? name, port: Number(digits) };
  throw new InvalidArgumentError('Give PORT or HOST:PORT, with a port from 0 to 65535.');
}

async function serve(flags: Flags): Promise<void> {
  const served = await serveSatellite(
    specFromOptions({}, flags),
    flags.listen.port,
    flags.listen.host,
  );
  try {
    if (flags.terminal && !served.terminal) {
      throw new UserError('the console is the link here. Leave out --terminal.', EXIT_BAD_USAGE);
    }
    const host = served.host.includes(':') ? `[${served.host}]` : served.host;
    say(`listening on tcp://${host}:${served.port}`);
    served.news.on(say);
    const terminal = flags.terminal && served.terminal ? attachHostTerminal(served.terminal) : null;
    await new Promise<unknown>((resolve) => {
      process.once('SIGINT', resolve);
      onTermination(() => resolve(undefined));
      void terminal?.left.then(resolve);
    });
    terminal?.close();
  } finally {
    await served.close();
  }
}

export const command = addSimulationOptions(new Command())
  .description("Serves a simulated satellite's line over TCP, until it is interrupted.")
  .requiredOption(
    '--listen <[host:]port>',
    'loopback unless a host is named; port 0 takes any free one',
    endpoint,
  )
  .option('--terminal', "be the satellite's own terminal; control-] ends")
  .addHelpText(
    'after',
    '\nExample:\n  sps satellite --model lsi-11 --listen 2311 &\n' +
      '  sps run --sp tcp://127.0.0.1:2311 hello.c',
  )
  .action(serve);
