import { Emitter } from '../../../../../shared/emitter';
import { UserError } from '../../../../../shared/errors';
import { advice } from '../../../../../shared/remedies';
import type { ConsoleKind, Line } from '../../../../../shared/satellite';
import { ReportDecoder } from '../../../../link/decode';
import { Dialogue } from '../../../../link/dialogue';
import { PREFIX } from '../../../../link/protocol';
import { CORE_RESTART } from '../trap-handler';
import { BootFailure, CONSOLE_NAMES, findPrompt, readPc, typeIn } from './consoles';

/** ODT after a halt or a wrong key, or the M9312's emulator after anything. */
const LIKE_A_PROMPT = /(?:(?:\?|[0-7]{6})\r\0?\n|\r\0?\r\0?\r\0?)[@$].?$/s;
const TAIL_BYTES = 12;
/** The pause between restarts: with its halt switch down, a processor halts again at once. */
const RETRY_MS = 2000;

interface Restart {
  packageAddress: number;
  hasProgram(): boolean;
}

/**
 * A line that may be the satellite's console too. A console would take frames for commands, so
 * while one prompts nothing is sent to it. From ODT the satellite is started again.
 */
export class ConsoleWatch implements Line {
  /** The processor has halted with this pc, and is being restarted. */
  readonly halted = new Emitter<number>();
  /** A console has answered, and there is no `restart`. */
  readonly silenced = new Emitter();
  readonly received = new Emitter<Uint8Array>();
  readonly bytesPerSecond: number;
  readonly latencyMs: number;
  /** How to restart the satellite. While this is unset, a prompt silences the line for good. */
  restart: Restart | undefined;

  private tail = '';
  private isSilenced = false;
  private found: ConsoleKind | undefined;
  /** No frame has come since the last restart. */
  private isStillDown = false;
  private readonly frames = new ReportDecoder({ report: () => (this.isStillDown = false) });
  private dialogue: Dialogue | undefined;
  private readonly stopListening: () => void;

  constructor(private readonly line: Line) {
    this.bytesPerSecond = line.bytesPerSecond;
    this.latencyMs = line.latencyMs;
    this.stopListening = line.received.on((bytes) => this.hear(bytes));
  }

  /** Why the package does not answer, if a console has. */
  get diagnosis(): UserError | undefined {
    if (!this.found) return undefined;
    return new UserError(
      `${CONSOLE_NAMES[this.found]} answers, and no communication package. ` +
        advice('addBoot', this.found),
    );
  }

  write(bytes: Uint8Array): void {
    if (!this.isSilenced) this.line.write(bytes);
  }

  after(milliseconds: number, callback: () => void): () => void {
    return this.line.after(milliseconds, callback);
  }

  close(): Promise<void> {
    this.stopListening();
    this.dialogue?.close();
    return this.line.close();
  }

  private hear(bytes: Uint8Array): void {
    const last = String.fromCharCode(...bytes.subarray(-TAIL_BYTES));
    this.tail = (this.tail + last).slice(-TAIL_BYTES);
    // The link would take a long talk with the console for noise, and give up.
    const isConsole =
      this.isSilenced && this.isStillDown && !this.frames.unfinished && !bytes.includes(PREFIX);
    if (this.isStillDown) this.frames.push(bytes);
    if (!this.isSilenced && LIKE_A_PROMPT.test(this.tail)) void this.attend();
    if (!isConsole) this.received.emit(bytes);
  }

  private async attend(): Promise<void> {
    this.isSilenced = true;
    const dialogue = (this.dialogue = new Dialogue(this.line));
    try {
      // A program's data may look the same, but more of its frame follows.
      const goesOn = await dialogue.until(() => !LIKE_A_PROMPT.test(this.tail), dialogue.quietMs);
      this.found = goesOn ? undefined : await findPrompt(dialogue);
      if (this.found && !this.restart) return this.silenced.emit();
      while (this.found === 'odt' && this.restart) {
        await this.revive(dialogue, this.restart);
        if (!LIKE_A_PROMPT.test(this.tail)) break;
      }
    } catch (error) {
      // The next frame brings the prompt back, and with it another try.
      if (!(error instanceof BootFailure)) throw error;
    } finally {
      dialogue.close();
    }
    this.isSilenced = false;
  }

  private async revive(dialogue: Dialogue, restart: Restart): Promise<void> {
    const { isStillDown } = this;
    if (isStillDown) await dialogue.pause(RETRY_MS);
    else this.halted.emit(await readPc(dialogue));
    const address = restart.hasProgram() && !isStillDown ? CORE_RESTART : restart.packageAddress;
    this.isStillDown = true;
    await typeIn(dialogue, 'odt', { address, bytes: new Uint8Array() });
  }
}
