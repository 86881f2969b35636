import {
  Prec,
  RangeSet,
  StateEffect,
  StateField,
  type Extension,
  type Text,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  ViewPlugin,
  WidgetType,
} from '@codemirror/view';
import { untrack } from 'svelte';
import type { Breakpoint, SourcePlace } from '../../../shared/api';
import { showContextMenu } from '../../app/context-menu';
import { attempt } from '../../app/notices.svelte';
import { lineCommands } from './commands';
import { debugging, projectPlaceOf } from './debugging.svelte';
import { edited } from './edited.svelte';
import './gutter.css';
import { marks, type Mark } from './marks.svelte';

const NEW_LINE = 'This line is newer than the program, which stops at the next one that it has.';

class Sign extends GutterMarker {
  constructor(
    private readonly className: string,
    private readonly title = '',
  ) {
    super();
  }

  override eq(other: Sign): boolean {
    return other.className === this.className && other.title === this.title;
  }

  override toDOM(): HTMLElement {
    const { className, title } = this;
    return Object.assign(document.createElement('span'), { className, title });
  }
}

/** Shows a fault's cause, the last line of its description, beside the code. */
class Remark extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Remark): boolean {
    return other.text === this.text;
  }

  override toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), {
      className: 'fault-remark',
      textContent: this.text,
    });
  }
}

type Behaviour = Pick<Breakpoint, 'condition' | 'logMessage' | 'printf'>;

export function shapeOf({ condition, logMessage, printf }: Behaviour): string {
  return `breakpoint ${(logMessage ?? printf) ? 'logpoint' : condition ? 'conditional' : ''}`;
}

/** The classes that draw a mark, here and in the list of breakpoints. */
export function lookOf(mark: Mark): string {
  const isHollow = mark.isOff || marks.breakpointOf(mark)?.problem;
  return `${shapeOf(mark)} ${isHollow ? 'hollow' : ''}`;
}

/** Such as `if n == 3, log n is {n}`. */
export function behaviourText({ condition, logMessage, printf }: Behaviour): string {
  const message = logMessage ?? printf;
  return [condition && `if ${condition}`, message && `log ${message}`].filter(Boolean).join(', ');
}

interface Drawing {
  signs: RangeSet<Sign>;
  decorations: RangeSet<Decoration>;
}

const redraw = StateEffect.define<Drawing>();

const drawn = StateField.define<Drawing>({
  create: () => ({ signs: RangeSet.empty, decorations: RangeSet.empty }),
  update: ({ signs, decorations }, { effects, changes }) =>
    effects.find((effect) => effect.is(redraw))?.value ?? {
      signs: signs.map(changes),
      decorations: decorations.map(changes),
    },
  provide: (field) => EditorView.decorations.from(field, ({ decorations }) => decorations),
});

/** The marks and the current line of one file, as they stand. */
function drawingOf(path: string, text: Text): Drawing {
  const startOf = (line: number): number => text.line(Math.min(line, text.lines)).from;
  const signs = marks.all
    .filter((mark) => mark.path === path)
    .map((mark) => {
      const title =
        marks.breakpointOf(mark)?.problem ??
        (debugging.isLive && edited.isNew(mark) ? NEW_LINE : behaviourText(mark));
      return new Sign(lookOf(mark), title).range(startOf(mark.line));
    });
  const decorations = [];
  const { frame, thread, canLook, state } = debugging;
  const place = projectPlaceOf(frame);
  if (canLook && place?.path === path) {
    const { from, to } = text.lineAt(startOf(edited.lineNow(place)));
    const isFault = state.stop?.reason === 'fault' && thread === undefined;
    const kind = isFault ? 'fault' : frame?.level === 0 ? 'innermost' : 'caller';
    signs.push(new Sign(`current-arrow ${kind}`).range(from));
    decorations.push(Decoration.line({ class: `current-line ${kind}` }).range(from));
    if (isFault && debugging.isWhereItLanded) {
      const widget = new Remark(state.stop!.description.split('\n').at(-1)!);
      decorations.push(Decoration.widget({ widget, side: 1 }).range(to));
    }
  }
  return { signs: RangeSet.of(signs, true), decorations: Decoration.set(decorations, true) };
}

/** Breakpoints and the current line, for the editor of one source file. */
export function debugGutter(path: string): Extension {
  const placeAt = (view: EditorView, position: number): SourcePlace => ({
    path,
    line: view.state.doc.lineAt(position).number,
  });
  const keepDrawn = ViewPlugin.define((view) => ({
    destroy: $effect.root(() => {
      $effect(() => {
        const effects = redraw.of(drawingOf(path, view.state.doc));
        untrack(() => view.dispatch({ effects }));
      });
    }),
  }));
  const column = gutter({
    class: 'breakpoint-gutter',
    renderEmptyElements: true,
    markers: (view) => view.state.field(drawn).signs,
    domEventHandlers: {
      click(view, { from }) {
        attempt(marks.toggle(placeAt(view, from)));
        return true;
      },
      contextmenu(view, { from }, event) {
        showContextMenu(
          event as MouseEvent,
          lineCommands(() => placeAt(view, from)),
        );
        return true;
      },
    },
  });
  return [drawn, keepDrawn, Prec.high(column)];
}
