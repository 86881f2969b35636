/** The languages that SPS builds. Whatever goes by a file's extension asks here. */

export const LANGUAGES = {
  c: { sources: ['.c'], includes: ['.h'], isCompiled: true },
  assembly: { sources: ['.s'], includes: ['.inc'], isCompiled: false },
} as const satisfies Record<string, Language>;

export interface Language {
  /** The extensions of the files that are translated to objects, in either letter case. */
  sources: readonly string[];
  /** The extensions of the files that sources only include. */
  includes: readonly string[];
  /** It is translated by way of assembly, which `cc -S` and the editor can show. */
  isCompiled: boolean;
}

/** The toolchain and the editor each have a table with a row for every one of these. */
export type LanguageName = keyof typeof LANGUAGES;

const NAMES = Object.keys(LANGUAGES) as LanguageName[];

export const isLanguageName = (name: string): name is LanguageName =>
  Object.hasOwn(LANGUAGES, name);

function find(path: string, role: 'sources' | 'includes'): LanguageName | undefined {
  const lowerCase = path.toLowerCase();
  return NAMES.find((name) => LANGUAGES[name][role].some((end) => lowerCase.endsWith(end)));
}

/** `undefined` for a header, and for what goes straight to the linker. */
export function sourceLanguageOf(path: string): LanguageName | undefined {
  return find(path, 'sources');
}

/** The language of a source, or of a file that sources include. */
export function languageOf(path: string): LanguageName | undefined {
  return find(path, 'sources') ?? find(path, 'includes');
}

export function isCompiledSource(path: string): boolean {
  const name = sourceLanguageOf(path);
  return name !== undefined && LANGUAGES[name].isCompiled;
}

/** Every extension of a source, for messages. */
export const SOURCE_EXTENSIONS: string[] = NAMES.flatMap((name) => LANGUAGES[name].sources);
