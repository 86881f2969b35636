import type { PanelLamps } from '../../shared/satellite';
import { NO_ANSWER } from './bus';
import { PC } from './cpu/architecture';
import type { Machine } from './machine';
import { IO_PAGE, UNMAPPED_IO_PAGE, VIRTUAL_SIZE } from './memory';

/** From the console, and only from there, the general registers have addresses. */
const GENERAL_REGISTERS = 0o777700;

/** The top 8K bytes of the 16-bit addresses are the I/O page; larger addresses are physical. */
function physicalOf(address: number): number {
  const isIo = address >= UNMAPPED_IO_PAGE && address < VIRTUAL_SIZE;
  return isIo ? address - UNMAPPED_IO_PAGE + IO_PAGE : address;
}

function registerAt(physical: number): number | undefined {
  const register = physical - GENERAL_REGISTERS;
  return register >= 0 && register <= PC ? register : undefined;
}

/** The operator's console of a simulated machine. */
export class FrontPanel {
  constructor(private readonly machine: Machine) {
    machine.halted.on((pc) => machine.lamps.show(pc, machine.cpu.registers[0]));
  }

  halt(): void {
    if (this.machine.cpu.state !== 'halted') this.stop();
  }

  continue(): void {
    if (this.machine.cpu.state === 'halted') this.machine.cpu.state = 'running';
  }

  step(): void {
    if (this.machine.cpu.state !== 'halted') return;
    this.machine.step();
    this.stop();
  }

  start(address: number): void {
    this.machine.start(address & 0o177777);
  }

  examine(address: number, isPhysical = false): number | undefined {
    const { cpu, bus } = this.machine;
    const physical = isPhysical ? address : physicalOf(address);
    const register = registerAt(physical);
    const word = register === undefined ? bus.read(physical) : cpu.registers[register];
    if (word === NO_ANSWER) return undefined;
    this.showIfHalted(address, word);
    return word;
  }

  deposit(address: number, word: number, isPhysical = false): boolean {
    const { cpu, bus } = this.machine;
    const physical = isPhysical ? address : physicalOf(address);
    const register = registerAt(physical);
    if (register !== undefined) {
      cpu.registers[register] = word & 0o177777;
      cpu.recorder?.noteIntervention();
    } else if (!bus.write(physical, word & 0o177777)) return false;
    this.showIfHalted(address, word);
    return true;
  }

  setSwitches(word: number): void {
    this.machine.switchRegister.switches = word & 0o177777;
  }

  lamps(): PanelLamps {
    const { cpu, lamps, switchRegister } = this.machine;
    const { switches, display } = switchRegister;
    return { running: cpu.state !== 'halted', ...lamps.look(), switches, display: { ...display } };
  }

  private stop(): void {
    const { cpu, halted } = this.machine;
    cpu.suspend('halted');
    halted.emit(cpu.registers[PC]);
  }

  private showIfHalted(address: number, word: number): void {
    if (this.machine.cpu.state === 'halted') this.machine.lamps.show(address, word);
  }
}
