import type { Model } from '../../shared/satellite';
import type { InstructionSet } from '../pdp11/instructions';

/** How one processor differs from the others, after DEC's table of family differences. */
export interface ModelTraits {
  sets: readonly InstructionSet[];
  /** The bits of the status word that exist. */
  statusBits: number;
  /** The bits of the status word that hold off interrupts. */
  priorityBits: number;
  hasStatusAddress: boolean;
  hasSwitchRegister: boolean;
  hasProgramInterrupts: boolean;
  memoryManagement?: 'KT11-C' | 'KT11-D';
  stackLimit?: 'fixed' | 'programmable';
  trapsOddAddresses: boolean;
  /** `mov r0,(r0)+` stores the stepped r0, and `mov pc,x(r0)` the address after the index. */
  readsSourceRegisterLast: boolean;
  /** `jmp (r0)+` goes to the stepped r0. */
  jumpsAfterIncrement: boolean;
  /** `jmp r0` is a reserved instruction (vector 10), not an illegal one (vector 4). */
  jumpToRegisterIsReserved: boolean;
  /** `halt` outside kernel mode is likewise reserved, not illegal. */
  userHaltIsReserved: boolean;
  swabKeepsOverflow: boolean;
  /** A write to the status word's address can change the T bit. */
  writesTraceBit: boolean;
  /** A bus error in a trap's pushes moves the stack to 4 instead of halting. */
  hasEmergencyStack: boolean;
}

const PLAIN = {
  statusBits: 0o377,
  priorityBits: 0o340,
  hasStatusAddress: true,
  hasSwitchRegister: true,
  hasProgramInterrupts: false,
  trapsOddAddresses: true,
  readsSourceRegisterLast: false,
  jumpsAfterIncrement: false,
  jumpToRegisterIsReserved: false,
  userHaltIsReserved: false,
  swabKeepsOverflow: false,
  writesTraceBit: false,
  hasEmergencyStack: false,
};

export const MODEL_TRAITS: Readonly<Record<Model, ModelTraits>> = {
  '11/20': {
    ...PLAIN,
    sets: ['base'],
    stackLimit: 'fixed',
    readsSourceRegisterLast: true,
    jumpsAfterIncrement: true,
    swabKeepsOverflow: true,
    writesTraceBit: true,
  },
  '11/40': {
    ...PLAIN,
    // With no data space, mfpd and mtpd do what mfpi and mtpi do.
    sets: ['base', 'extended', 'eis', 'mmu', 'dataSpace'],
    statusBits: 0o170377,
    memoryManagement: 'KT11-D',
    stackLimit: 'fixed',
    readsSourceRegisterLast: true,
    userHaltIsReserved: true,
    hasEmergencyStack: true,
  },
  '11/45': {
    ...PLAIN,
    sets: ['base', 'extended', 'eis', 'fp11', 'mmu', 'dataSpace', 'priority'],
    statusBits: 0o174377,
    hasProgramInterrupts: true,
    memoryManagement: 'KT11-C',
    stackLimit: 'programmable',
    jumpToRegisterIsReserved: true,
    hasEmergencyStack: true,
  },
  'lsi-11': {
    ...PLAIN,
    sets: ['base', 'extended', 'statusByte'],
    priorityBits: 0o200,
    hasStatusAddress: false,
    hasSwitchRegister: false,
    trapsOddAddresses: false,
  },
};
