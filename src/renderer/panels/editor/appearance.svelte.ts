import { Compartment, type Extension, type StateEffect } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { Preference } from '../../app/preferences';

export const FONT_SIZES = { least: 9, usual: 13, most: 28 };

const savedSize = new Preference<number>('editor font size');
const savedWrap = new Preference<boolean>('editor wrap');
const compartment = new Compartment();

/** The size of the editor's text, and whether long lines wrap: the same for every file. */
class Appearance {
  fontSize = $state(FONT_SIZES.usual);
  wraps = $state(false);
  readonly extension: Extension = compartment.of([]);

  start(): void {
    this.fontSize = savedSize.get() ?? FONT_SIZES.usual;
    this.wraps = savedWrap.get() ?? false;
  }

  setFontSize(pixels: number): void {
    this.fontSize = Math.min(Math.max(pixels, FONT_SIZES.least), FONT_SIZES.most);
    savedSize.set(this.fontSize);
  }

  toggleWrap(): void {
    this.wraps = !this.wraps;
    savedWrap.set(this.wraps);
  }

  /** Brings an editor up to date. */
  effect(): StateEffect<unknown> {
    const size = EditorView.editorAttributes.of({ style: `font-size: ${this.fontSize}px` });
    return compartment.reconfigure([size, this.wraps ? EditorView.lineWrapping : []]);
  }
}

export const appearance = new Appearance();
