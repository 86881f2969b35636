/** The directives, except `.if`, `.else`, `.endif` and `.include`, which are in statements.ts. */
import { ADDRESS_SLOT, type Binding } from '../../pdp11/object-file';
import { evaluateNumber, type AssemblySymbol } from './expression';
import { parseExpression, type Context } from './parse-expression';
import { AssemblyFault } from './scanner';
import type { Unit } from './unit';

/** Begins with the directive's name as the current token. */
type Directive = (context: Context, unit: Unit) => void;

const LABEL_REFERENCE = /\{\s*"\$"\s*:\s*"([^"\\]+)"\s*\}/g;

function parseSymbol({ scanner, symbols }: Context): AssemblySymbol {
  if (!scanner.at('name') || scanner.text === '.') throw scanner.fault('expected a name');
  const symbol = symbols.get(scanner.text);
  scanner.advance();
  return symbol;
}

const withoutOperands =
  (action: (unit: Unit) => void): Directive =>
  ({ scanner }, unit) => {
    scanner.advance();
    action(unit);
  };

const declare =
  (binding: Binding): Directive =>
  (context) => {
    context.scanner.advance();
    // V6 allows no names at all, and a comma after the last.
    while (!context.scanner.at('end')) {
      const symbol = parseSymbol(context);
      if (symbol.binding !== 'weak') symbol.binding = binding;
      if (!context.scanner.accept(',')) break;
    }
  };

const common: Directive = (context) => {
  context.scanner.advance();
  const symbol = parseSymbol(context);
  context.scanner.expect(',');
  symbol.commonSize = Math.max(symbol.commonSize, evaluateNumber(parseExpression(context)));
  if (symbol.binding === 'local') symbol.binding = 'global';
};

const bytes: Directive = (context) => {
  const { scanner, fragment } = context;
  scanner.advance();
  do {
    const { position } = scanner;
    const expression = parseExpression(context);
    const known = typeof expression === 'number' && expression <= 0o377;
    if (!known) fragment.fixup('byte', expression, position);
    fragment.byte(known ? expression : 0);
  } while (scanner.accept(','));
};

const debugRecord: Directive = ({ scanner, symbols }, unit) => {
  const { position } = scanner;
  const json = scanner.restOfLine();
  try {
    JSON.parse(json);
  } catch {
    throw new AssemblyFault('the rest of a .debug line must be JSON');
  }
  const labels: AssemblySymbol[] = [];
  const template = json.trim().replace(LABEL_REFERENCE, (_, name: string) => {
    labels.push(symbols.get(name));
    return ADDRESS_SLOT;
  });
  unit.debugRecords.push({ template, labels, position });
};

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map([
  ['.text', withoutOperands((unit) => unit.switchTo('text'))],
  ['.data', withoutOperands((unit) => unit.switchTo('data'))],
  ['.bss', withoutOperands((unit) => unit.switchTo('bss'))],
  ['.fragment', withoutOperands((unit) => unit.startFragment())],
  ['.even', withoutOperands(({ fragment }) => fragment.skip(fragment.size & 1))],
  ['.globl', declare('global')],
  ['.weak', declare('weak')],
  ['.comm', common],
  ['.byte', bytes],
  ['.debug', debugRecord],
]);
