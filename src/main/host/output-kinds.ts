/**
 * The kinds of file that SPS writes, and how an old one is known by its first bytes. Names decide
 * nothing, so an output that was copied, renamed or made by an earlier release is still known.
 */
import { SAMPLE_RATE } from '../../shared/devices';

interface OldFile {
  /** Its start, with a character for each byte. */
  head: string;
  size: number;
}

interface Kind {
  /** As in "it is not a core file". */
  description: string;
  mayReplace(old: OldFile): boolean;
  /** It may be called `x.c` or `x.s`. */
  mayHaveSourceName?: boolean;
}

const CORE_HEADER_BYTES = 0o2000;
const CORE_SIGNATURE_AT = 0o1000;
const WAV_HEADER_BYTES = 44;
const LARGEST_IMAGE = 0o200000 + 0o1000;

const wordAt = (head: string, at: number): number =>
  head.charCodeAt(at) | (head.charCodeAt(at + 1) << 8);

/** Text has no zero byte, unless it is UTF-16, where nearly every other byte is one. */
function isBinary({ head }: OldFile): boolean {
  const isWide = /^(\xff\xfe|\xfe\xff|([^\0]\0){4}|(\0[^\0]){4})/.test(head);
  return head.includes('\0') && !isWide;
}

/* eslint-disable no-control-regex -- these are the marks of binary formats */
const BUILD_PRODUCTS = [
  // Our objects and archives; a.out's magic numbers 407, 410 and 411, with which our ROM begins too.
  /^(SPSOBJ|!<arch>\n|[\x07\x08\x09]\x01)/,
  // What the host's own compilers leave as a.out or NAME.o: ELF, Mach-O and COFF.
  /^(\x7fELF|[\xce\xcf]\xfa\xed\xfe|\x64\x86|\x4c\x01[^]\0)/,
  // A debug file and a link map.
  /^\{"version":\d+,"buildId":/,
  /^ +text +data +bss +dropped /,
  // Preprocessed C, and the assembly of our compiler and of GCC.
  /^#(line)? \d+ "/,
  /^(\n|\t\.globl\t.*\n)*\n\t\.(text|data|bss)\n\t\.fragment\n|^(\t.*\n|\n)*\.debug \{"version"/,
  /^\t\.stabs\t"gcc2_compiled\."/m,
  // SIMH's commands, Intel's hexadecimal, and the listing of the loader.
  /^(deposit [0-7]{6} [0-7]{6}\n)+(deposit pc [0-7]{6}\n|[^\n]*)$/,
  /^:[0-9A-F]{10,}\n/,
  /^([0-7]{6} {2}[0-7]{6}.*\n)+\nDeposit these words/,
];

/** A paper tape, which is also how the ROM's high bytes begin; and the head of an EPROM, in each lane. */
const IMAGES = /^(\0*\x01\0|\xc0\x11\xc0\x65|\xc0\xc0|\x11\x65\0)/;
/* eslint-enable no-control-regex */

function isBuildProduct(old: OldFile): boolean {
  const isImage = IMAGES.test(old.head) && old.size < 2 * LARGEST_IMAGE;
  return isImage || BUILD_PRODUCTS.some((mark) => mark.test(old.head));
}

/** Ours have the plainest header, and the synthesizer's unusual rate. */
function isOurSound({ head }: OldFile): boolean {
  const isPlain = /^RIFF[^]{4}WAVEfmt [^]{20}data/.test(head) && head.length >= WAV_HEADER_BYTES;
  return isPlain && wordAt(head, 22) === 1 && wordAt(head, 24) === SAMPLE_RATE;
}

/** Its header gives the range of addresses, which lies on words. */
function isMonOut(old: OldFile): boolean {
  const [low, high] = [0, 2].map((at) => wordAt(old.head, at));
  return isBinary(old) && low < high && (low | high | old.size) % 2 === 0 && old.size < 0o400000;
}

const BUILT = { description: 'what a compiler or linker makes', mayReplace: isBuildProduct };

const OUTPUT_KINDS = {
  /** An object, archive, executable, debug file, link map, tape or ROM image. */
  'build product': BUILT,
  /** What `cc -S` and `cc -E` write. */
  'compiled text': { ...BUILT, mayHaveSourceName: true },
  /** A source archive's member replaces only its equal. */
  'archive member': { ...BUILT, mayHaveSourceName: true },
  /** Whoever has not named the file may have built an `a.out` of their own. See `Exports`. */
  'exported program': {
    description: 'the program that was last exported',
    mayReplace: () => false,
  },
  core: {
    description: 'a core file',
    mayReplace: ({ head, size }) =>
      size >= CORE_HEADER_BYTES && head.startsWith('SPSc', CORE_SIGNATURE_AT),
  },
  statistics: {
    description: "a run's statistics",
    mayReplace: ({ head }) => head.startsWith('{"bytesToSp":'),
  },
  sound: { description: 'a recording of the synthesizer', mayReplace: isOurSound },
  'profile table': {
    description: 'an exported profile',
    mayReplace: ({ head }) => head.startsWith('function,samples,percent,file,line\r\n'),
  },
  timeline: {
    description: 'an exported timeline',
    mayReplace: ({ head }) => head.startsWith('{"otherData":{"writer":"SPS"'),
  },
  'mon.out': { description: 'a profile', mayReplace: isMonOut },
  diskette: {
    description: 'a diskette image',
    // A sector of text, such as an ASCII label, does not make a text file of a whole image.
    mayReplace: (old) => isBinary(old) || old.size > LARGEST_IMAGE,
  },
  /** `run > FILE` in the debugger. A program may print anything, so nothing marks its output. */
  'program output': { description: "a program's output", mayReplace: () => true },
} satisfies Record<string, Kind>;

export type OutputKind = keyof typeof OUTPUT_KINDS;

export const factsOf = (kind: OutputKind): Kind => OUTPUT_KINDS[kind];
