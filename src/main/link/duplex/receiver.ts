import { bytesMs } from '../baud';
import type { Link } from '../link';
import { FRAME_OVERHEAD, FrameDecoder, type FrameListener } from './frames';

/** An acknowledgement may travel at the end of a frame, behind another. */
const FRAMES_AHEAD = 2;
const LONGEST_FRAME_BYTES = 270;

/** Takes the duplex package's bytes, and tells when a frame's end or an answer is overdue. */
export class Receiver {
  frameCount = 0;
  private byteCount = 0;
  private readonly decoder: FrameDecoder;
  private isClosed = false;
  private cancelAnswer?: () => void;
  private cancelRest?: () => void;

  constructor(
    private readonly link: Link,
    listener: FrameListener,
  ) {
    this.decoder = new FrameDecoder({
      frame: (frame) => {
        this.frameCount++;
        link.health.heard();
        listener.frame(frame);
      },
      damaged: () => {
        link.counts.damaged++;
        listener.damaged();
      },
    });
  }

  hear(bytes: Uint8Array): void {
    this.link.counts.bytesFromSp += bytes.length;
    this.byteCount += bytes.length;
    if (this.isClosed) return;
    this.decoder.push(bytes);
    this.awaitRestOfFrame();
  }

  /** Waits past `travelMs` for as long as frames that may carry the answer are still coming. */
  expectAnswer(travelMs: number, onOverdue: (anyBytesCame: boolean) => void): void {
    const { line } = this.link;
    const began = this.byteCount;
    let seen = began;
    let due: { frames: number; bytes: number } | undefined;
    const expire = (): void => {
      due ??= { frames: this.frameCount, bytes: this.byteCount };
      const isComing =
        this.byteCount > seen &&
        this.frameCount - due.frames < FRAMES_AHEAD &&
        this.byteCount - due.bytes < FRAMES_AHEAD * LONGEST_FRAME_BYTES;
      seen = this.byteCount;
      if (isComing) this.cancelAnswer = line.after(this.quietMs, expire);
      else onOverdue(seen > began);
    };
    this.cancelAnswer = line.after(travelMs + this.quietMs, expire);
  }

  expectNothing(): void {
    this.cancelAnswer?.();
    this.cancelAnswer = undefined;
  }

  close(): void {
    this.isClosed = true;
    this.expectNothing();
    this.cancelRest?.();
  }

  /** A frame that has lost a byte would otherwise be noticed only when the next begins. */
  private awaitRestOfFrame(): void {
    if (!this.decoder.isInFrame) {
      this.cancelRest?.();
      this.cancelRest = undefined;
    } else if (!this.cancelRest) {
      const { byteCount } = this;
      this.cancelRest = this.link.line.after(this.quietMs, () => {
        this.cancelRest = undefined;
        if (this.byteCount === byteCount) this.decoder.abandon();
        this.awaitRestOfFrame();
      });
    }
  }

  private get quietMs(): number {
    return this.link.latencyMs + bytesMs(this.link.line, 2 * FRAME_OVERHEAD);
  }
}
