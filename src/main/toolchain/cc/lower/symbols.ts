import type { IrData, Linkage } from '../ir/ir';
import { cSymbol } from '../ir/values';
import type { Image, Variable } from '../tree';
import { CONST, qualifiersOf, sizeOf, VOLATILE } from '../types/type';
import { extentOf } from './lowering';

/** Spells letters that the assembler does not take, such as `é` and `$`, by their codes. */
function plainSpelling(name: string): string {
  return name.replace(/\W/gu, (letter) => `.${letter.codePointAt(0)!.toString(16)}.`);
}

/** C99's inline definition, which other files do not see. */
export function isInlineDefinition({
  definition,
  linkage,
  inline,
  needsExternalDefinition,
}: Variable): boolean {
  return !!definition && linkage === 'external' && !!inline && !needsExternalDefinition;
}

export function linkageOf(variable: Variable): Linkage {
  const { linkage, attributes, mentions, calls, tentative, image } = variable;
  // A private copy serves all calls, so that `inline` with no external definition links without -O.
  const isPrivateCopy =
    isInlineDefinition(variable) && !attributes.gnu_inline && mentions === calls;
  if (linkage !== 'external' || isPrivateCopy) return 'internal';
  if (attributes.weak) return 'weak';
  return tentative && !image && !attributes.used && sizeOf(variable.type) ? 'common' : 'external';
}

/** The assembler's names for the functions and static objects of a unit. */
export class Symbols {
  /** Constant images, which are copied to initialise local aggregates. */
  readonly templates: IrData[] = [];
  private readonly numbered = new Map<Variable, string>();

  of(variable: Variable): string {
    if (variable.linkage !== 'none') {
      return variable.attributes.assemblyName ?? cSymbol(plainSpelling(variable.name));
    }
    if (!this.numbered.has(variable)) {
      // A function's static is `_name.1`, as GCC has it, so that its address has a name without -g.
      const stem = variable.name ? `${cSymbol(plainSpelling(variable.name))}.` : 'LS';
      this.numbered.set(variable, `${stem}${this.numbered.size + 1}`);
    }
    return this.numbered.get(variable)!;
  }

  template(image: Image): string {
    const symbol = `LT${this.templates.length + 1}`;
    this.templates.push({
      symbol,
      linkage: 'internal',
      isReadOnly: true,
      alignment: 2,
      ...this.contents(image),
    });
    return symbol;
  }

  dataOf(variable: Variable): IrData {
    const { type, image, attributes, characters } = variable;
    const extent = extentOf(type);
    return {
      symbol: this.of(variable),
      linkage: linkageOf(variable),
      isKept: attributes.used,
      isReadOnly: !characters && (qualifiersOf(type) & (CONST | VOLATILE)) === CONST,
      ...extent,
      ...((attributes.aligned ?? 1) > 1 && { alignment: 2 }),
      ...(image && this.contents(image)),
    };
  }

  private contents({ bytes, addresses }: Image): Pick<IrData, 'size' | 'bytes' | 'relocations'> {
    if (!addresses.size && !bytes.some(Boolean)) return { size: bytes.length };
    const relocations = [...addresses]
      .map(([offset, { target, addend }]) => ({ offset, symbol: this.of(target), addend }))
      .sort((a, b) => a.offset - b.offset);
    return { size: bytes.length, bytes, relocations };
  }
}
