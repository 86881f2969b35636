import { Rack } from './rack/rack';
import { type Host, Runner } from './runner';
import type { SimulatedOptions } from './satellite';

/** Starts a satellite on this thread, with the devices that its lab file gives it. */
export function createRunner(
  options: SimulatedOptions,
  host: Host,
): Pick<Runner, 'obey' | 'resume'> {
  const runner = new Runner(options, host);
  if (!options.devices) return runner;
  const rack = new Rack(
    runner.machine.bus,
    options.devices,
    options.speed === 'period',
    (samples) => host.report({ type: 'sound', samples }),
  );
  return {
    resume: () => runner.resume(),
    obey(command) {
      runner.obey(command);
      if (command.type !== 'device') return;
      const value: unknown = Reflect.apply(rack[command.name], rack, command.parameters);
      if (command.id !== undefined) host.report({ type: 'device answer', id: command.id, value });
    },
  };
}
