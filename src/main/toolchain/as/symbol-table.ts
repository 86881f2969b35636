import type { AssemblySymbol, Expression } from './expression';
import type { Location } from './fragment-builder';
import { KEYWORDS } from './keywords';
import { AssemblyFault, type Position } from './scanner';

/** V6's compiler puts this before the names that it records for debuggers; they may repeat. */
const UNIQUE_MARK = '~';

function newSymbol(name: string, role?: AssemblySymbol['role']): AssemblySymbol {
  return {
    kind: 'symbol',
    name,
    binding: 'local',
    definition: undefined,
    position: undefined,
    role,
    commonSize: 0,
  };
}

export class SymbolTable {
  /** In order of first mention. */
  readonly all: AssemblySymbol[] = [];
  private readonly named = new Map<string, AssemblySymbol>();
  private readonly lastTemporary = new Map<number, Location>();
  private readonly nextTemporary = new Map<number, AssemblySymbol>();

  find(name: string): AssemblySymbol | undefined {
    return this.named.get(name);
  }

  get(name: string): AssemblySymbol {
    let symbol = this.named.get(name);
    if (!symbol) {
      const unique = name.startsWith(UNIQUE_MARK);
      symbol = newSymbol(unique ? name.slice(1) : name);
      this.all.push(symbol);
      if (!unique) this.named.set(name, symbol);
    }
    return symbol;
  }

  /** What a name means at this point: an assigned name keeps the value that it has now. */
  meaning(name: string): Expression {
    const symbol = this.named.get(name);
    if (symbol?.role === 'assigned' && symbol.binding !== 'weak')
      return symbol.definition ?? symbol;
    const keyword = KEYWORDS.get(name);
    return keyword?.syntax === 'registerName' ? keyword : (symbol ?? this.get(name));
  }

  defineLabel(name: string, location: Location, position: Position): void {
    if (name === '.' || KEYWORDS.get(name)?.syntax === 'registerName') {
      throw new AssemblyFault(`'${name}' cannot be a label`);
    }
    const symbol = this.get(name);
    if (symbol.role) throw new AssemblyFault(`'${name}' is already defined`);
    symbol.role = 'label';
    symbol.definition = location;
    symbol.position = position;
  }

  assign(name: string, definition: Expression, position?: Position): void {
    const symbol = this.get(name);
    if (symbol.role === 'label') throw new AssemblyFault(`'${name}' is already a label`);
    symbol.role = 'assigned';
    symbol.definition = definition;
    symbol.position = position;
  }

  defineTemporary(number: number, location: Location): void {
    const awaited = this.nextTemporary.get(number);
    if (awaited) awaited.definition = location;
    this.nextTemporary.delete(number);
    this.lastTemporary.set(number, location);
  }

  backward(number: number): Location | undefined {
    return this.lastTemporary.get(number);
  }

  forward(number: number): AssemblySymbol {
    const awaited = this.nextTemporary.get(number) ?? newSymbol(String(number), 'temporary');
    this.nextTemporary.set(number, awaited);
    return awaited;
  }
}
