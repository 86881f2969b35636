import { deviceFilesOf } from '../../src/main/lab/project/device-files';
import { Machine } from '../../src/main/sim/machine';
import { IO_PAGE } from '../../src/main/sim/memory';
import { deviceKinds } from '../../src/main/sim/rack/catalog';
import { planDevices } from '../../src/main/sim/rack/plan';
import { Rack } from '../../src/main/sim/rack/rack';
import { SECOND } from '../../src/main/sim/timeline';
import type { DeviceEntry } from '../../src/shared/lab-file';

/** Devices on the bus of a halted machine, with the test in the processor's place. */
export function benchWith(
  entries: DeviceEntry[],
  { folder = '.', machine = new Machine({ model: 'lsi-11', clock: false }) } = {},
) {
  const { bus, timeline } = machine;
  const fitted = planDevices(entries, { link: 'dl11' });
  const pieces: Int16Array[] = [];
  const rack = new Rack(bus, fitted, true, (samples) => pieces.push(samples));
  const locate = deviceFilesOf(folder);
  rack.begin(fitted.map(({ type, settings }) => deviceKinds().get(type)!.load?.(settings, locate)));
  rack.listen(true);
  const physical = (address: number) => IO_PAGE + (address & 0o17777);
  return {
    rack,
    read: (address: number) => bus.read(physical(address)),
    /** To consecutive registers. */
    write: (address: number, ...words: number[]) =>
      words.forEach((word, index) => bus.write(physical(address) + 2 * index, word & 0xffff)),
    wait(seconds: number) {
      for (const end = timeline.now + Math.round(seconds * SECOND); timeline.now < end;) {
        timeline.skipTo(end);
        timeline.fireDueEvents();
      }
    },
    /** The vector of the interrupt that is waiting, if one is. */
    interrupt: () => (bus.requestLevel ? bus.grantInterrupt() : undefined),
    reset: () => bus.initialized.emit(),
    /** All that has been played since the last call, from −1 to 1. */
    sound() {
      rack.look();
      return Float64Array.from(
        pieces.splice(0).flatMap((piece) => [...piece]),
        (x) => x / 32767,
      );
    },
  };
}
