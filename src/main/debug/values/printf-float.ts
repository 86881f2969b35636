/** The digits of `%f`, `%e` and `%g`. A double has more bits than the host's, so these use BigInt. */
import { FLOAT_PRECISION, floatToNumber, type FloatWords } from '../../pdp11/float';

const USUAL_PRECISION = 6;
const EXPONENT_BIAS = 0o200;
const HIDDEN_BIT = 0o200;

/** The magnitude times ten to a power, rounded to the nearest integer; a tie goes to the even one. */
function scaled([first, ...rest]: FloatWords, power: number): bigint {
  const exponent = (first >> 7) & 0xff;
  if (exponent === 0) return 0n;
  const fraction = rest.reduce(
    (high, word) => (high << 16n) | BigInt(word),
    BigInt((first & 0o177) | HIDDEN_BIT),
  );
  const twos = exponent - EXPONENT_BIAS - FLOAT_PRECISION.D;
  const factor = (sign: number): bigint =>
    2n ** BigInt(Math.max(0, sign * twos)) * 10n ** BigInt(Math.max(0, sign * power));
  const [above, below] = [fraction * factor(1), factor(-1)];
  const [quotient, twiceRest] = [above / below, 2n * (above % below)];
  return quotient + BigInt(twiceRest > below || (twiceRest === below && quotient % 2n === 1n));
}

function withPoint(number: bigint, places: number): string {
  const digits = `${number}`.padStart(places + 1, '0');
  return `${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
}

/** The power of ten of the first digit, once the number is rounded to so many more. */
function exponentOf(words: FloatWords, places: number): number {
  const magnitude = Math.abs(floatToNumber(words));
  if (magnitude === 0) return 0;
  let exponent = Math.floor(Math.log10(magnitude)) - 1;
  while (`${scaled(words, places - exponent)}`.length > places + 1) exponent++;
  return exponent;
}

/** `keepsPoint` is the flag `#`. */
export function floatDigits(
  words: FloatWords,
  letter: string,
  precision = USUAL_PRECISION,
  keepsPoint = false,
): { isNegative: boolean; digits: string } {
  const style = letter.toLowerCase();
  const places = style === 'g' ? Math.max(0, precision - 1) : precision;
  const exponent = style === 'f' ? 0 : exponentOf(words, places);
  const isPlain = style === 'f' || (style === 'g' && exponent >= -4 && exponent <= places);
  let digits = withPoint(scaled(words, places - exponent), isPlain ? places - exponent : places);
  if (!keepsPoint) digits = digits.replace(style === 'g' ? /\.?0*$/ : /\.$/, '');
  if (!isPlain) {
    const size = `${Math.abs(exponent)}`.padStart(2, '0');
    digits += `${letter === style ? 'e' : 'E'}${exponent < 0 ? '-' : '+'}${size}`;
  }
  return { isNegative: floatToNumber(words) < 0, digits };
}
