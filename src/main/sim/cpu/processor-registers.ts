import { HIGH_BYTE, merge } from '../bus';
import { TRACE } from './architecture';
import type { Processor } from './processor';

const STATUS_WORD = 0o177776;
const STACK_LIMIT = 0o177774;
export const PROGRAM_INTERRUPTS = 0o177772;
const PROGRAM_INTERRUPT_VECTOR = 0o240;
const PROGRAM_INTERRUPT_REQUESTS = 0o177000;

/** Bits 9 to 15 ask for levels 1 to 7, until they are cleared. The low byte shows the highest. */
function attachProgramInterrupts({ bus }: Processor): void {
  let requests = 0;
  const lines = [1, 2, 3, 4, 5, 6, 7].map((level) =>
    bus.interruptLine(level, PROGRAM_INTERRUPT_VECTOR, () => setRequests(requests)),
  );
  const setRequests = (value: number): void => {
    requests = value;
    lines.forEach((line, index) => line.request(((requests >> (9 + index)) & 1) === 1));
  };
  bus.attach(PROGRAM_INTERRUPTS, {
    kind: 'processor',
    read() {
      const level = 32 - Math.clz32(requests >> 9);
      return requests | (level << 5) | (level << 1);
    },
    write: (value, lanes) =>
      setRequests(merge(requests, value, lanes & PROGRAM_INTERRUPT_REQUESTS)),
  });
  bus.initialized.on(() => setRequests(0));
}

/** Attaches the status word, stack limit and program interrupt registers that this model has. */
export function attachProcessorRegisters(cpu: Processor): void {
  const { bus, traits } = cpu;
  if (traits.hasStatusAddress) {
    const writable = traits.writesTraceBit ? ~0 : ~TRACE;
    bus.attach(STATUS_WORD, {
      kind: 'processor',
      read: () => cpu.status,
      write: (value, lanes) => (cpu.status = merge(cpu.status, value, lanes & writable)),
    });
  }
  if (traits.stackLimit === 'programmable') {
    bus.attach(STACK_LIMIT, {
      kind: 'processor',
      read: () => cpu.stackLimit,
      write: (value, lanes) => (cpu.stackLimit = merge(cpu.stackLimit, value, lanes & HIGH_BYTE)),
    });
    bus.initialized.on(() => (cpu.stackLimit = 0));
  }
  if (traits.hasProgramInterrupts) attachProgramInterrupts(cpu);
}
