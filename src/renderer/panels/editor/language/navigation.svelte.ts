/** Going to a definition and back, and the list of a name's references. */
import type { Location } from 'vscode-languageserver-protocol';
import { notices } from '../../../app/notices.svelte';
import { editor } from '../editor.svelte';
import { readFile } from '../library';
import { edits, offsetOf, type OpenFile } from '../open-file.svelte';
import { ask } from './client';
import { pathOf } from './uris';

const MOST_STEPS_BACK = 50;
const MOST_REFERENCES = 500;

interface TextPlace {
  file: string;
  line: number;
  column: number;
}

export interface Reference extends TextPlace {
  /** Its line, as it was when the list was made. */
  text: string;
}

export interface ReferenceList {
  title: string;
  references: Reference[];
}

function placeOf({ uri, range: { start } }: Location): TextPlace | undefined {
  const file = pathOf(uri);
  return file === undefined ? file : { file, line: start.line + 1, column: start.character + 1 };
}

export function wordAtCursor({ state }: OpenFile): string {
  const word = state.wordAt(state.selection.main.head);
  return word ? state.sliceDoc(word.from, word.to) : '';
}

function tellUnknown(file: OpenFile, what: string): void {
  const word = wordAtCursor(file);
  notices.tell(word ? `Found no ${what} of “${word}”.` : 'Put the cursor on a name first.');
}

async function linesOf(path: string): Promise<string[]> {
  const open = editor.files.find((file) => file.path === path);
  return open?.text.toJSON() ?? (await readFile(path)).text.split('\n');
}

/** The server gives each file's places together, so each is read once. */
async function withLines(places: TextPlace[]): Promise<Reference[]> {
  const references: Reference[] = [];
  let lines: string[] = [];
  for (const place of places) {
    if (place.file !== references.at(-1)?.file) lines = await linesOf(place.file);
    references.push({ ...place, text: lines[place.line - 1]?.trim() ?? '' });
  }
  return references;
}

class Navigation {
  list = $state.raw<ReferenceList>();
  private trail = $state.raw<TextPlace[]>([]);

  get canGoBack(): boolean {
    return this.trail.length > 0;
  }

  /** The places that are remembered follow the edits around them. */
  start(): void {
    edits.on(({ path, transaction: { startState, changes, newDoc } }) => {
      const moved = <Place extends TextPlace>(place: Place): Place => {
        if (place.file !== path) return place;
        const offset = changes.mapPos(offsetOf(startState.doc, place.line, place.column));
        const { number, from } = newDoc.lineAt(offset);
        return { ...place, line: number, column: offset - from + 1 };
      };
      this.trail = this.trail.map(moved);
      this.list &&= { ...this.list, references: this.list.references.map(moved) };
    });
  }

  async goToDefinition(file: OpenFile): Promise<void> {
    const found = (await ask<Location[]>(file, 'definition')) ?? [];
    if (found.length === 0) return tellUnknown(file, 'definition');
    const [place] = found.flatMap((each) => placeOf(each) ?? []);
    if (!place) {
      const outside = decodeURIComponent(new URL(found[0].uri).pathname);
      return notices.tell(`It is defined outside the project's folder, in ${outside}.`);
    }
    if (found.length > 1) await this.show(`definitions of ${wordAtCursor(file)}`, found);
    await this.leaveFor(place);
  }

  async findReferences(file: OpenFile): Promise<void> {
    const name = wordAtCursor(file);
    const context = { includeDeclaration: true };
    const found = (await ask<Location[]>(file, 'references', { context })) ?? [];
    if (found.length === 0) return tellUnknown(file, 'use');
    await this.show(`${found.length === 1 ? 'reference' : 'references'} to ${name}`, found);
  }

  /** Goes there, so that Go back returns here. */
  async leaveFor(place: TextPlace): Promise<void> {
    const { active } = editor;
    if (active)
      this.trail = [
        ...this.trail.slice(1 - MOST_STEPS_BACK),
        { file: active.path, ...active.cursor },
      ];
    await editor.jumpTo(place);
  }

  async goBack(): Promise<void> {
    const place = this.trail.at(-1)!;
    this.trail = this.trail.slice(0, -1);
    await editor.jumpTo(place);
  }

  private async show(what: string, found: Location[]): Promise<void> {
    const places = found.flatMap((each) => placeOf(each) ?? []).slice(0, MOST_REFERENCES);
    const part = places.length < found.length ? `${places.length} of ` : '';
    this.list = { title: `${part}${found.length} ${what}`, references: await withLines(places) };
  }
}

export const navigation = new Navigation();
