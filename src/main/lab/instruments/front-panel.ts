import type { PanelKey, PanelState } from '../../../shared/api';
import { Emitter } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { OperatorConsole } from '../../../shared/satellite';
import type { Session } from '../satellite/session';

const R0 = 0o177700;
const PC = 0o177707;
const WORD_BITS = 16;

function lampsOf(word: number): number[] {
  return Array.from({ length: WORD_BITS }, (_, bit) => (word >> bit) & 1);
}

/** The general registers lie at consecutive addresses, and after the last comes the first. */
function addressAfter(address: number): number {
  const isRegister = address >= R0 && address <= PC;
  return isRegister ? R0 + ((address + 1) % 8) : (address + 2) & 0o177777;
}

/** The logic behind the keys of a PDP-11's console. */
export class FrontPanel {
  /** A switch or a key has had its effect. */
  readonly operated = new Emitter();
  private switches = 0;
  private haltDown = false;
  private address = 0;
  /** What a key has put on the data lamps since the processor last ran. */
  private shown?: { data: number; addressError: boolean };
  /** EXAM after EXAM, and DEP after DEP, first step the address. */
  private lastKey?: PanelKey;
  /** How often the display register had been written before this program; unset with none. */
  private earlierWrites?: Promise<number>;
  private work: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly console: OperatorConsole,
    stateChanged: Session['stateChanged'],
  ) {
    console.halted.on((pc) => (this.address = pc));
    // Run and Stop start a halted processor too, as if they had raised HALT.
    stateChanged.on((state) => {
      if (state === 'terminal') this.earlierWrites = undefined;
      else this.earlierWrites ??= this.displayWrites();
      if (state === 'halted') return;
      this.haltDown = false;
      this.shown = this.lastKey = undefined;
    });
  }

  async state(): Promise<PanelState> {
    const { display, ...lamps } = await this.console.lamps();
    const { haltDown } = this;
    if (lamps.running) {
      // An operator would turn the knob to DISPLAY REGISTER for a program that uses it.
      const showsDisplay = display.writes > ((await this.earlierWrites) ?? Infinity);
      const data = showsDisplay ? lampsOf(display.word) : lamps.data;
      return { ...lamps, data, showsDisplay, haltDown, addressError: false };
    }
    // The memory viewer examines a halted machine too, which must not show on the lamps.
    const { data, addressError } = this.shown ?? {
      data: await this.console.examine(R0),
      addressError: false,
    };
    return {
      ...lamps,
      address: lampsOf(this.address),
      data: lampsOf(data ?? 0),
      haltDown,
      addressError,
    };
  }

  setSwitches(word: number): Promise<void> {
    return this.inTurn(() => this.console.setSwitches((this.switches = word)));
  }

  setHalt(down: boolean): Promise<void> {
    return this.inTurn(async () => {
      this.haltDown = down;
      if (down) await this.console.halt();
    });
  }

  press(key: PanelKey): Promise<void> {
    return this.inTurn(async () => {
      if ((await this.console.lamps()).running) {
        throw new UserError('The keys do nothing while the processor runs. Press HALT first.');
      }
      if (key === this.lastKey && (key === 'examine' || key === 'deposit')) {
        this.address = addressAfter(this.address);
      }
      this.lastKey = key;
      await this.operate(key);
    });
  }

  private displayWrites(): Promise<number> {
    return this.console.lamps().then(
      ({ display }) => display.writes,
      () => Infinity,
    );
  }

  private async operate(key: PanelKey): Promise<void> {
    const { console, address, switches } = this;
    if (key === 'load address') {
      this.address = switches;
      this.shown = { data: 0, addressError: false };
    } else if (key === 'examine') {
      const word = await console.examine(address);
      this.shown = { data: word ?? 0, addressError: word === undefined };
    } else if (key === 'deposit') {
      this.shown = { data: switches, addressError: !(await console.deposit(address, switches)) };
    } else {
      this.shown = undefined;
      if (this.haltDown) await this.moveHalted(key);
      else await (key === 'start' ? console.start(address) : console.continue());
    }
  }

  /** With HALT down, CONT executes one instruction and START only resets the bus and sets the PC. */
  private async moveHalted(key: 'start' | 'continue'): Promise<void> {
    if (key === 'continue') {
      await this.console.step();
    } else {
      // Given together, the two reach the processor before it can execute anything.
      await Promise.all([this.console.start(this.address), this.console.halt()]);
      this.haltDown = true;
    }
  }

  /** Keys act in the order in which they were pressed, however fast. */
  private inTurn(action: () => Promise<void>): Promise<void> {
    const done = this.work.then(action);
    this.work = done.catch(() => {}).then(() => this.operated.emit());
    return done;
  }
}
