import { FunctionBuilder, integer } from '../ir/builder';
import type { FunctionTraits, IrModule, Slot } from '../ir/ir';
import { slotAddress } from '../ir/values';
import type { FunctionDefinition, Unit, Variable } from '../tree';
import {
  INT,
  isAggregate,
  isBool,
  isScalar,
  sizeOf,
  WORD_BYTES,
  type FunctionType,
  type Type,
} from '../types/type';
import { Checks } from './checks';
import { codePosition, Lowering, scalarOf } from './lowering';
import { block } from './statements';
import { isInlineDefinition, linkageOf, Symbols } from './symbols';

export interface LoweredUnit {
  module: IrModule;
  symbols: Symbols;
  /** By symbol. */
  functions: Map<string, { variable: Variable; slots: Map<Variable, Slot> }>;
}

function traitsOf(
  variable: Variable,
  { at, body }: FunctionDefinition,
  symbols: Symbols,
): FunctionTraits {
  const { attributes } = variable;
  const linkage = linkageOf(variable);
  const wish = attributes.always_inline ? 'always' : variable.inline ? 'hint' : undefined;
  return {
    symbol: symbols.of(variable),
    linkage,
    inline: attributes.noinline ? 'never' : wish,
    isInlineOnly: isInlineDefinition(variable) && linkage !== 'internal',
    isKept: attributes.used,
    isInterrupt: attributes.interrupt,
    position: codePosition(at, body.scope),
  };
}

/** Whether a parameter can be used where it was pushed. A byte can: it is its word's low byte. */
function arrivesInPlace(type: Type, passedAs: Type): boolean {
  if (!isScalar(type) || scalarOf(type) === scalarOf(passedAs)) return true;
  return (
    !isBool(type) &&
    Math.max(sizeOf(type), sizeOf(passedAs)) <= WORD_BYTES &&
    sizeOf(type) <= sizeOf(passedAs)
  );
}

function receiveParameters(context: Lowering, { parameters }: FunctionDefinition): void {
  const { builder } = context;
  for (const { variable, passedAs } of parameters) {
    const { type } = variable;
    if (arrivesInPlace(type, passedAs)) {
      context.slots.set(variable, builder.parameter(sizeOf(type)));
      continue;
    }
    const [from, to] = [scalarOf(passedAs), scalarOf(type)];
    const passed = builder.load(from, slotAddress(builder.parameter(sizeOf(passedAs))));
    const value = isBool(type)
      ? builder.compare('ne', from, passed, integer(from, 0))
      : builder.convert(passed, from, to);
    builder.store(to, slotAddress(context.slotOf(variable)), value);
  }
}

function lowerFunction(
  variable: Variable,
  definition: FunctionDefinition,
  lowered: LoweredUnit,
  hasChecks: boolean,
): void {
  const declared = (variable.type as FunctionType).returns;
  const isMain = variable.name === 'main';
  // Even a `void main` has an exit status.
  const returns = isMain && declared.kind === 'void' ? INT : declared;
  const result = isAggregate(returns)
    ? 'aggregate'
    : isScalar(returns)
      ? scalarOf(returns)
      : undefined;
  const traits = traitsOf(variable, definition, lowered.symbols);
  const builder = new FunctionBuilder(traits, result);
  const context = new Lowering(builder, lowered.symbols, definition.body.scope);
  if (hasChecks) {
    context.checks = new Checks(context);
    // An interrupt handler has no register to spare until its prologue is done.
    builder.function.checksStack = !traits.isInterrupt;
  }
  if (isMain && result === 'i16') context.defaultResult = integer('i16', 0);
  receiveParameters(context, definition);
  block(context, definition.body);
  context.moveTo(definition.end);
  builder.return(context.defaultResult);
  lowered.module.functions.push(builder.finish());
  lowered.functions.set(traits.symbol, { variable, slots: context.slots });
}

/** Turns a checked unit into the intermediate form. */
export function lower({ statics, assembly }: Unit, hasChecks = false): LoweredUnit {
  const symbols = new Symbols();
  const module: Required<IrModule> = {
    functions: [],
    data: [],
    assembly,
    weakReferences: [],
    aliases: [],
  };
  const lowered: LoweredUnit = { module, symbols, functions: new Map() };
  for (const variable of statics) {
    const { attributes, definition, image, tentative, linkage, mentions } = variable;
    if (attributes.alias !== undefined) {
      const target = statics.find(
        (other) => other.name === attributes.alias && other.linkage !== 'none',
      )!;
      const own = linkageOf({ ...variable, tentative: false });
      module.aliases.push({
        symbol: symbols.of(variable),
        linkage: own,
        target: symbols.of(target),
      });
    } else if (definition) {
      const isIdle =
        variable.inline && !mentions && !attributes.used && linkageOf(variable) === 'internal';
      if (!isIdle) lowerFunction(variable, definition, lowered, hasChecks);
    } else if (image || tentative || linkage === 'none') {
      module.data.push(symbols.dataOf(variable));
    } else if (attributes.weak && mentions) {
      module.weakReferences.push(symbols.of(variable));
    }
  }
  module.data.push(...symbols.templates);
  return lowered;
}
