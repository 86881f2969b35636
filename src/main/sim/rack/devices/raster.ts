/** A television raster display: 320 by 240 points in sixteen colours, under 20 rows of text. */
import { type DeviceRegister, LOW_BYTE, merge, WHOLE_WORD } from '../../bus';
import { defineDevice } from '../device';

const [WIDTH, HEIGHT] = [320, 240];
const [COLUMNS, ROWS] = [53, 20];
const PALETTE = [
  0x131115, 0x2d2a33, 0x5f5968, 0xefe9ee, 0xe0559c, 0x9c70d8, 0x48b0b6, 0xd9a648, 0x6497e6,
  0x86b35e, 0xff4a2e, 0xf2e06b, 0xb92a6e, 0x683287, 0x1f5fae, 0xaaa4b2,
];

/** The registers, in order. Writing `COMMAND` or `CHARACTER` acts at once. */
const [COMMAND, X, Y, X2, Y2, COLOUR, COLUMN, ROW, CHARACTER] = Array(9).keys();
const [CLEAR, POINT, LINE, FILL, SCROLL_UP, SCROLL_LEFT] = [1, 2, 3, 4, 5, 6];
const [NEWLINE, SPACE, RUBOUT] = [0o12, 0o40, 0o177];

class Screen {
  readonly pixels = new Uint8Array(WIDTH * HEIGHT);
  readonly text = Buffer.alloc(COLUMNS * ROWS, SPACE);
  readonly words = new Int16Array(CHARACTER + 1);
  frame = 0;

  draw(command: number): void {
    const { pixels, words } = this;
    const colour = words[COLOUR] & (PALETTE.length - 1);
    this.frame++;
    if (command === CLEAR) {
      pixels.fill(colour);
      this.text.fill(SPACE);
      words[COLUMN] = words[ROW] = 0;
    } else if (command === POINT) this.plot(words[X], words[Y], colour);
    else if (command === LINE) this.line(colour);
    else if (command === FILL) this.eachRow((left, right) => pixels.fill(colour, left, right));
    else if (command === SCROLL_LEFT) {
      this.eachRow((left, right) => pixels.copyWithin(left, left + 1, right));
    } else if (command === SCROLL_UP) {
      this.eachRow((left, right, isTop) => isTop || pixels.copyWithin(left - WIDTH, left, right));
    }
  }

  type(code: number): void {
    const { text, words } = this;
    this.frame++;
    if (code === NEWLINE || words[COLUMN] >= COLUMNS)
      [words[COLUMN], words[ROW]] = [0, words[ROW] + 1];
    if (words[ROW] >= ROWS) {
      text.copyWithin(0, COLUMNS).fill(SPACE, text.length - COLUMNS);
      words[ROW] = ROWS - 1;
    }
    if (code < SPACE || code >= RUBOUT || words[COLUMN] < 0 || words[ROW] < 0) return;
    text[words[ROW] * COLUMNS + words[COLUMN]++] = code;
  }

  private plot(x: number, y: number, colour: number): void {
    if (x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT) this.pixels[y * WIDTH + x] = colour;
  }

  private line(colour: number): void {
    const [x, y] = [this.words[X], this.words[Y]];
    const [across, down] = [this.words[X2] - x, this.words[Y2] - y];
    const steps = Math.max(Math.abs(across), Math.abs(down), 1);
    for (let step = 0; step <= steps; step++) {
      const part = step / steps;
      this.plot(x + Math.round(across * part), y + Math.round(down * part), colour);
    }
  }

  /** What is in sight of the rectangle between the two points, as ranges of `pixels`. */
  private eachRow(act: (left: number, right: number, isTop: boolean) => unknown): void {
    const span = (a: number, b: number, size: number): number[] => [
      Math.max(0, Math.min(a, b)),
      Math.min(size, Math.max(a, b) + 1),
    ];
    const [left, right] = span(this.words[X], this.words[X2], WIDTH);
    const [top, bottom] = span(this.words[Y], this.words[Y2], HEIGHT);
    for (let y = top; y < bottom && left < right; y++) {
      act(y * WIDTH + left, y * WIDTH + right, y === top);
    }
  }
}

export default defineDevice({
  title: 'Raster display',
  addresses: { csr: 0o164200, words: CHARACTER + 1 },

  attach({ registers }) {
    const screen = new Screen();
    const { words } = screen;
    const register = (index: number): DeviceRegister => ({
      kind: 'status',
      read: () => words[index] & WHOLE_WORD,
      write(value, lanes) {
        words[index] = merge(words[index], value, lanes);
        if (index === COMMAND) screen.draw(words[COMMAND]);
        if (index === CHARACTER) screen.type(words[CHARACTER] & LOW_BYTE);
      },
    });
    registers(...[...words.keys()].map(register));

    return {
      // INIT leaves the picture, so that it outlasts its program.
      begin() {
        words.fill(0);
        screen.draw(CLEAR);
      },
      picture: () => ({
        frame: screen.frame,
        width: WIDTH,
        height: HEIGHT,
        pixels: screen.pixels,
        palette: PALETTE,
        text: Array.from({ length: ROWS }, (_, row) =>
          screen.text.toString('latin1', row * COLUMNS, (row + 1) * COLUMNS),
        ),
      }),
      show: () => ({ Size: `${WIDTH} × ${HEIGHT}`, Commands: `${screen.frame}` }),
    };
  },
});
