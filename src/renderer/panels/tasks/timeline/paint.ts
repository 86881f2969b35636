/** Draws a scene. However many spans share a pixel, it is filled once for each state. */
import type { TaskSpan } from '../../../../shared/api';
import type { Moment } from './cache';
import { AXIS_HEIGHT, LANE_HEIGHT, type Bar, type LaneId, type Scene } from './scene';
import { axisTicks } from './times';

const PIXELS_A_LABEL = 78;
/** Moments that are closer than this, on average, are drawn as notches. */
const PIXELS_A_SYMBOL = 14;
const LEAST_GAP_PIXELS = 3;
const LEAST_TURN_PIXELS = 2;
const HATCH_PIXELS = 7;
const GAP_LABEL = 'not recorded';

/** From the bottom layer up. Without a colour, it is the task's own. */
const STATES: [TaskSpan['state'], { height: number; alpha: number; colour?: string }][] = [
  ['sleeping', { height: 1, alpha: 1, colour: 'border-strong' }],
  ['waiting', { height: 4, alpha: 0.75, colour: 'series-rest' }],
  ['ready', { height: 12, alpha: 0.28 }],
  ['running', { height: 12, alpha: 1 }],
];

export interface Look {
  /** A token's value. */
  token(name: string): string;
  /** The token of each task's colour. */
  colours: Map<number, string>;
  selected?: number;
}

class Painter {
  private readonly tokens = new Map<string, string>();
  private ink?: string;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly scene: Scene,
    private readonly look: Look,
  ) {}

  paint(): void {
    const { pen, scene, look } = this;
    const { width, height, range } = scene.sight;
    const ticks = axisTicks(range, Math.max(2, width / PIXELS_A_LABEL));
    const tasks = scene.tasksInSight();
    pen.font = `10px ${this.token('font-machine')}`;
    pen.textBaseline = 'middle';

    if (tasks.some(({ id }) => id === look.selected)) {
      this.fill('accent-wash', 0, scene.topOf(look.selected!), width, LANE_HEIGHT);
    }
    this.fill('surface-sunken', 0, AXIS_HEIGHT, width, scene.headHeight - AXIS_HEIGHT);
    this.fill('surface', 0, 0, width, AXIS_HEIGHT);
    for (const { at, text } of ticks) {
      const x = Math.round(scene.xOf(at));
      this.fill('border', x, 6, 1, height);
      this.use('text-muted');
      if (x + 4 + pen.measureText(text).width <= width) pen.fillText(text, x + 4, AXIS_HEIGHT / 2);
    }
    this.within(scene.headHeight, () => tasks.forEach(({ id }) => this.lane(id)));
    this.within(AXIS_HEIGHT, () => scene.fixedLanes.forEach((lane) => this.lane(lane)));
    this.gaps();
    for (const y of [AXIS_HEIGHT, scene.headHeight]) this.fill('border', 0, y - 1, width, 1);
  }

  private token(name: string): string {
    if (!this.tokens.has(name)) this.tokens.set(name, this.look.token(name));
    return this.tokens.get(name)!;
  }

  /** Setting a colour costs more than filling a small rectangle. */
  private use(token: string): void {
    if (token !== this.ink) this.pen.fillStyle = this.token(token);
    this.ink = token;
  }

  private restore(): void {
    this.pen.restore();
    this.ink = undefined;
  }

  private fill(token: string, x: number, y: number, width: number, height: number): void {
    this.use(token);
    this.pen.fillRect(x, y, width, height);
  }

  /** Only the stretch that has been fetched is drawn, since long spans reach beyond it. */
  private within(top: number, draw: () => void): void {
    const { pen, scene } = this;
    const { held, kept } = scene.cache;
    if (!held) return;
    const left = Math.max(0, scene.xOf(held.from) - 4);
    const right = Math.min(scene.sight.width, scene.xOf(held.to + kept.resolution) + 4);
    pen.save();
    pen.beginPath();
    pen.rect(left, top, Math.max(0, right - left), scene.sight.height);
    pen.clip();
    draw();
    this.restore();
  }

  private lane(lane: LaneId): void {
    const { scene } = this;
    const middle = scene.topOf(lane) + LANE_HEIGHT / 2;
    const bars = scene.barsOf(lane);
    if (lane === 'Processor') this.processor(bars, middle);
    else this.bars(bars, middle);
    const moments = scene.momentsOf(lane);
    if (lane === 'Marks') return this.marks(moments, middle);
    for (const kind of ['wake-up', 'interrupt', 'mark'] as const) {
      const ofKind = moments.filter((moment) => moment.kind === kind);
      this.moments(ofKind, middle);
    }
  }

  /** The idle task is left blank, so that it hides no other. */
  private processor(turns: Bar[], middle: number): void {
    const { pen, scene } = this;
    const tasks = new Map(scene.sight.tasks.map((task) => [task.id, task]));
    const busy = turns.filter(({ task }) => !tasks.get(task)?.isIdle);
    this.bars(busy, middle);
    this.use('on-series');
    for (const { task, from, to } of busy) {
      const left = Math.max(0, scene.xOf(from));
      const room = scene.xOf(to) - left - 6;
      const name = room > 12 && tasks.get(task)?.name;
      if (name && pen.measureText(name).width <= room) pen.fillText(name, left + 3, middle + 0.5);
    }
  }

  private bars(bars: Bar[], middle: number): void {
    const { pen, scene, look } = this;
    const { range, width } = scene.sight;
    const scale = scene.pixelsPerSecond;
    for (const [state, { height, alpha, colour }] of STATES) {
      const least = state === 'running' && bars.length < width ? LEAST_TURN_PIXELS : 1;
      // Neighbours of one colour are filled together, which is most of them in a distant view.
      let run = { token: 'surface', left: 0, right: 0 };
      const flush = (): void =>
        this.fill(run.token, run.left, middle - (height >> 1), run.right - run.left, height);
      pen.globalAlpha = alpha;
      for (const bar of bars) {
        if (bar.state !== state || bar.to < range.from) continue;
        const start = Math.max(0, Math.round((bar.from - range.from) * scale));
        const end = Math.max(start + least, Math.round((bar.to - range.from) * scale));
        const [left, right] = [Math.max(start, run.right), Math.min(end, width)];
        if (right <= left) continue;
        const token = colour ?? look.colours.get(bar.task) ?? 'series-rest';
        if (token === run.token && left === run.right) {
          run.right = right;
          continue;
        }
        flush();
        run = { token, left, right };
      }
      flush();
    }
    pen.globalAlpha = 1;
  }

  /** They are all of one kind. */
  private moments(moments: Moment[], middle: number): void {
    const { scene } = this;
    const isCrowded = moments.length * PIXELS_A_SYMBOL > scene.sight.width;
    const xs = moments.map(({ at }) => Math.round(scene.xOf(at)));
    moments.forEach(({ kind }, index) => {
      const x = xs[index];
      if (x === xs[index + 1]) return;
      if (kind === 'interrupt') this.fill('text-muted', x, middle - 6, 1, 12);
      else if (kind === 'wake-up') this.wakeUp(x, middle, isCrowded);
      else if (isCrowded) this.fill('text', x, middle + 6, 1, 3);
      else this.diamond(x, middle);
    });
  }

  private wakeUp(x: number, middle: number, isCrowded: boolean): void {
    if (isCrowded) return this.fill('text-muted', x, middle - 9, 1, 2);
    this.shape('text-muted', [x - 3, middle - 10], [x + 4, middle - 10], [x + 0.5, middle - 5]);
  }

  /** Each has its text if there is room before the next. In a task's lane, text would hide turns. */
  private marks(marks: Moment[], middle: number): void {
    const { pen, scene } = this;
    const xs = marks.map(({ at }) => Math.round(scene.xOf(at)));
    marks.forEach(({ text }, index) => {
      const [x, room] = [xs[index], (xs.at(index + 1) ?? Infinity) - xs[index]];
      if (room > 0) this.diamond(x, middle);
      if (room < 2 * PIXELS_A_SYMBOL || pen.measureText(text).width + PIXELS_A_SYMBOL > room)
        return;
      pen.fillText(text, x + 7, middle + 0.5);
    });
  }

  private diamond(x: number, middle: number): void {
    const { pen } = this;
    this.shape('text', [x - 4, middle], [x, middle - 4], [x + 4, middle], [x, middle + 4]);
    pen.strokeStyle = this.token('surface');
    pen.stroke();
  }

  private shape(token: string, ...corners: [number, number][]): void {
    const { pen } = this;
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(x, y);
    pen.closePath();
    this.use(token);
    pen.fill();
  }

  private gaps(): void {
    const { pen, scene } = this;
    const { width, height } = scene.sight;
    const gaps = scene.gaps();
    if (gaps.length === 0) return;
    pen.save();
    pen.beginPath();
    for (const { from, to } of gaps) {
      const left = Math.max(-LEAST_GAP_PIXELS, Math.round(scene.xOf(from)));
      const right = Math.min(width, Math.round(scene.xOf(to)));
      if (right >= 0)
        pen.rect(left, AXIS_HEIGHT - 3, Math.max(LEAST_GAP_PIXELS, right - left), height);
    }
    pen.clip();
    pen.globalAlpha = 0.1;
    this.fill('caution', 0, 0, width, height);
    pen.globalAlpha = 0.3;
    pen.beginPath();
    for (let x = 0; x < width + height; x += HATCH_PIXELS) {
      pen.moveTo(x, 0);
      pen.lineTo(x - height, height);
    }
    pen.strokeStyle = this.token('caution');
    pen.stroke();
    pen.globalAlpha = 1;
    this.fill('caution', 0, 0, width, AXIS_HEIGHT);
    this.restore();
    for (const { from, to } of gaps) {
      const [left, right] = [Math.max(0, scene.xOf(from)), Math.min(width, scene.xOf(to))];
      const textWidth = pen.measureText(GAP_LABEL).width;
      if (right - left < textWidth + 12) continue;
      const [x, y] = [(left + right - textWidth) / 2, AXIS_HEIGHT + LANE_HEIGHT / 2];
      this.fill('caution-wash', x - 4, y - 7, textWidth + 8, 14);
      this.use('caution');
      pen.fillText(GAP_LABEL, x, y + 0.5);
    }
  }
}

export function paint(canvas: HTMLCanvasElement, scene: Scene, look: Look): void {
  const [width, height] = [scene.sight.width, scene.sight.height].map((side) =>
    Math.round(side * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext('2d')!;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, scene.sight.width, scene.sight.height);
  new Painter(pen, scene, look).paint();
}
