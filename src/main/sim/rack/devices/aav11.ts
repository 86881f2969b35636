/** The AAV11-A: four 12-bit analogue outputs, strapped for −5.12 V to +5.12 V. */
import { type DeviceRegister, merge } from '../../bus';
import { showVolts } from '../bench';
import { FULL_SCALE, voltsOf, ZERO_VOLTS } from '../converter';
import { defineDevice, numbered } from '../device';

const OUTPUTS = numbered('dac', 4);

export default defineDevice({
  title: 'AAV11 D/A converter',
  addresses: { csr: 0o170440, words: OUTPUTS.length },
  outputs: OUTPUTS,

  attach({ name, bench, registers }) {
    const wires = OUTPUTS.map((output) => bench.wire(`${name}.${output}`));
    const codes = OUTPUTS.map(() => ZERO_VOLTS);

    function set(index: number, code: number): void {
      wires[index].stepping.emit();
      codes[index] = code & FULL_SCALE;
    }

    wires.forEach((wire, index) => (wire.source = () => voltsOf(codes[index])));
    registers(
      ...OUTPUTS.map((_, index): DeviceRegister => ({
        kind: 'status',
        read: () => codes[index],
        write: (value, lanes) => set(index, merge(codes[index], value, lanes)),
      })),
    );
    return {
      // To 0 V, so that a program that is killed leaves no heater on.
      initialize: () => OUTPUTS.forEach((_, index) => set(index, ZERO_VOLTS)),
      show: () =>
        Object.fromEntries(OUTPUTS.map((output, index) => [output, showVolts(wires[index].volts)])),
    };
  },
});
