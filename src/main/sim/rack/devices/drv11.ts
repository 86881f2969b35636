/** The DRV11 parallel line unit: sixteen lines out, sixteen in, and two interrupt requests. */
import { octalWord } from '../../../pdp11/bytes';
import { merge } from '../../bus';
import { LOGIC_HIGH, LOGIC_THRESHOLD, type Wire } from '../bench';
import { defineDevice, numbered } from '../device';

const CSR0 = 0o1;
const CSR1 = 0o2;
const INTERRUPT_ENABLE_B = 0o40;
const INTERRUPT_ENABLE_A = 0o100;
const REQUEST_A = 0o200;
const REQUEST_B = 0o100000;
const WRITABLE = CSR0 | CSR1 | INTERRUPT_ENABLE_A | INTERRUPT_ENABLE_B;

const [INPUTS, OUTPUTS] = [numbered('in', 16), numbered('out', 16)];

export default defineDevice({
  title: 'DRV11 parallel port',
  // DEC's vectors float from 300, which the link has.
  addresses: { csr: 0o167770, words: 3, vector: 0o360, vectors: 2 },
  inputs: [...INPUTS, 'requestA', 'requestB'],
  outputs: [...OUTPUTS, 'csr0', 'csr1'],
  settings: (z) => ({
    loopback: z.boolean().default(false).describe("DEC's maintenance cable is plugged in."),
  }),

  attach({ name, settings: { loopback }, bench, registers, interrupt }) {
    const [interruptA, interruptB] = [interrupt(0), interrupt(1)];
    const wiresAt = (connectors: string[]): Wire[] =>
      connectors.map((each) => bench.wire(`${name}.${each}`));
    const [inputs, outputs, commands] = [INPUTS, OUTPUTS, ['csr0', 'csr1']].map(wiresAt);
    let [control, requests, output, lastInput] = [0, 0, 0, 0];

    function status(): number {
      if (!loopback) return control | requests;
      return control | (control & CSR0 ? REQUEST_A : 0) | (control & CSR1 ? REQUEST_B : 0);
    }

    function updateInterrupts(): void {
      interruptA(!!(status() & REQUEST_A && control & INTERRUPT_ENABLE_A));
      interruptB(!!(status() & REQUEST_B && control & INTERRUPT_ENABLE_B));
    }

    function set(newControl: number, newOutput: number): void {
      for (const wire of [...outputs, ...commands]) wire.stepping.emit();
      [control, output] = [newControl & WRITABLE, newOutput];
      updateInterrupts();
    }

    function readInput(): number {
      const bits = inputs.map(({ volts }, bit) => (volts > LOGIC_THRESHOLD ? 1 << bit : 0));
      return (lastInput = loopback ? output : bits.reduce((word, bit) => word | bit));
    }

    outputs.forEach((wire, bit) => (wire.source = () => ((output >> bit) & 1) * LOGIC_HIGH));
    commands.forEach((wire, bit) => (wire.source = () => ((control >> bit) & 1) * LOGIC_HIGH));
    for (const [input, bit] of Object.entries({ requestA: REQUEST_A, requestB: REQUEST_B })) {
      bench.watch(`${name}.${input}`, LOGIC_THRESHOLD, (isHigh) => {
        requests = isHigh ? requests | bit : requests & ~bit;
        updateInterrupts();
      });
    }
    registers(
      {
        kind: 'status',
        read: status,
        write: (value, lanes) => set(merge(control, value, lanes), output),
      },
      {
        kind: 'status',
        read: () => output,
        write: (value, lanes) => set(control, merge(output, value, lanes)),
      },
      { kind: 'data', read: readInput },
    );
    return {
      initialize: () => set(0, 0),
      show: () => ({
        Status: octalWord(status()),
        Output: octalWord(output),
        'Last input': octalWord(lastInput),
      }),
    };
  },
});
