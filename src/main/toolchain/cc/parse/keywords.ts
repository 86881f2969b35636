import { fail, FatalError, refuse } from '../report';
import { readText } from '../tokenize/literals';
import { Token } from '../tokenize/token';

const words = (text: string): Set<string> => new Set(text.split(' '));

export const BASIC_TYPES = words('void _Bool char short int long float double signed unsigned');
export const QUALIFIERS = words('const volatile restrict');
export const STORAGE_CLASSES = words('typedef extern static auto register');

export const TYPE_STARTERS = new Set([
  ...BASIC_TYPES,
  ...QUALIFIERS,
  ...words('struct union enum typeof __attribute__ __builtin_va_list _Alignas'),
]);

export const DECLARATION_STARTERS = new Set([
  ...TYPE_STARTERS,
  ...STORAGE_CLASSES,
  ...words('inline _Noreturn __auto_type'),
]);

export const KEYWORDS = new Set([
  ...DECLARATION_STARTERS,
  ...words('if else while do for switch case default break continue goto return'),
  ...words('sizeof _Alignof _Generic _Static_assert asm __label__'),
]);

const GNU_SPELLINGS = new Map([
  ...[...words('const volatile restrict signed inline asm typeof')].flatMap((word) => [
    [`__${word}`, word] as const,
    [`__${word}__`, word] as const,
  ]),
  ['__attribute', '__attribute__'],
  ['__alignof', '_Alignof'],
  ['__alignof__', '_Alignof'],
]);

const REFUSED = new Map(
  Object.entries({
    'complex numbers': '_Complex _Imaginary __complex __complex__ __real __real__ __imag __imag__',
    'atomic types': '_Atomic',
    'thread-local storage': '_Thread_local __thread',
    '128-bit integers': '__int128 __int128_t __uint128_t',
    'decimal and IEEE floating types':
      '_Decimal32 _Decimal64 _Decimal128 _Float16 _Float32 _Float64 _Float128',
  }).flatMap(([feature, names]) => [...words(names)].map((name) => [name, feature] as const)),
);

/** Whether the name is a keyword, in any spelling, of ours or of a feature that we refuse. */
export function isReserved(name: string): boolean {
  return (
    KEYWORDS.has(name) || GNU_SPELLINGS.has(name) || REFUSED.has(name) || name === '__extension__'
  );
}

function rejectStray(token: Token): never {
  const quote = /^\w*(["'])/.exec(token.text)?.[1];
  if (quote) throw new FatalError(token, `the closing ${quote} is missing from this line`);
  const code = token.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const shown = /\p{C}/u.test(token.text) ? `U+${code}` : `'${token.text}' (U+${code})`;
  throw new FatalError(token, `the character ${shown} is no part of C`);
}

/** Follows `#pragma pack`. On this machine only a limit of 1 changes anything. */
function repack(stack: boolean[], pragma: Token): void {
  const match = /^pack\((?:(push|pop),?)?(\d*)\)$/.exec(readText([pragma]).replaceAll(' ', ''));
  if (!match) fail(pragma, '#pragma pack takes (N), (), (push), (push, N) or (pop)');
  const [, action, limit] = match;
  if (action === 'push') stack.push(stack[stack.length - 1]);
  if (action === 'pop' && stack.length > 1) stack.pop();
  if (limit || !action) stack[stack.length - 1] = limit === '1';
}

export interface PreparedTokens {
  tokens: Token[];
  /** Each `{` that is under `#pragma pack(1)`. */
  packedBraces: Set<Token>;
}

/**
 * Gives each keyword one spelling, follows `#pragma pack`, and rejects stray characters and
 * unsupported keywords. With `recover`, it passes each error to that and leaves the token out.
 */
export function prepareTokens(
  preprocessed: readonly Token[],
  recover?: (error: unknown) => void,
): PreparedTokens {
  const tokens: Token[] = [];
  const packedBraces = new Set<Token>();
  const packing = [false];
  for (let index = 0; index < preprocessed.length; index++) {
    const token = preprocessed[index];
    const { kind, text } = token;
    try {
      if (kind === 'stray') rejectStray(token);
      if (text === '{' && packing[packing.length - 1]) packedBraces.add(token);
      if (kind !== 'name' || text[0] !== '_') {
        tokens.push(token);
      } else if (text === '_Pragma') {
        index += 3;
        repack(packing, preprocessed[index - 1]);
      } else if (REFUSED.has(text)) {
        refuse(token, `${REFUSED.get(text)} ('${text}')`);
      } else if (text !== '__extension__') {
        const usual = GNU_SPELLINGS.get(text);
        tokens.push(usual ? new Token(kind, usual, token.file, token.offset, true) : token);
      }
    } catch (error) {
      if (!recover) throw error;
      recover(error);
    }
  }
  return { tokens, packedBraces };
}
