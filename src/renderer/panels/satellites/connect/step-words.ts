import type { NextStep } from '../../../../shared/line-test';

const CONSOLES = { odt: 'console ODT', m9312: 'the M9312' };

/** A next step's button, and what it does or when it helps. */
export function wordsFor(step: NextStep): [label: string, detail: string] {
  switch (step.kind) {
    case 'hello':
      return step.boot
        ? [`Boot from ${CONSOLES[step.boot]}`, 'Then hello world runs. It overwrites memory.']
        : ['Run hello world', 'It replaces any program that is on the machine.'];
    case 'rate':
      return step.baud
        ? [`Try ${step.baud} baud`, 'The test is made again at that rate.']
        : ['Try another baud rate…', "The jumpers on the machine's serial board set it."];
    case 'listen':
      return ['Listen while I restart it', 'Its first words show what the line does to them.'];
    case 'break':
      return ['Send BREAK', 'That halts an LSI-11 at its prompt, if it is jumpered so.'];
    case 'rom':
      return ['Get the ROM image…', 'The communication package, for tape, EPROMs or SIMH.'];
    case 'loader':
      return ['Toggle in a loader…', 'Seven words, for a machine with only a front panel.'];
  }
}
