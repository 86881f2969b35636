import type { StackFrame } from '../../../shared/api/debug';
import type { Symbols } from '../program/symbols';
import type { Frame } from './stack';

/** A frame's function and line, which cost no read. */
export function locate(symbols: Symbols, frame: Frame): Omit<StackFrame, 'arguments'> {
  const { level, pc, name, site, wasInterrupted } = frame;
  const line = symbols.lineAt(site);
  const source = line && { path: line.path, line: line.line };
  const isLibrary = line?.isLibrary ?? (symbols.lines.length > 0 && !symbols.isText(site));
  return { level, pc, name, source, isLibrary, wasInterrupted };
}
