/** Joins what the parser knows of the source with where the code generator put things. */
import { resolve } from 'node:path';
import {
  DEBUG_INFO_VERSION,
  type DebugFunction,
  type DebugScope,
  type DebugUnit,
  type DebugVariable,
  type LabelReference,
  type LineRow,
  type UnwindRow,
} from '../../debug-info';
import type { FunctionLayout, GeneratedAssembly } from '../codegen/output';
import type { LoweredUnit } from '../lower/lower';
import type { CodePosition } from '../lower/lowering';
import type { Scope, Unit, Variable } from '../tree';
import { sizeHolderOf, WORD_BYTES } from '../types/type';
import { TypeTable } from './type-table';

const BASE_REGISTERS = { r5: 5, sp: 6 };

const label = (name: string): LabelReference => ({ $: name });

function variablesOf(scope: Scope): Variable[] {
  return [...scope.names.values()].filter((binding) => binding.kind === 'variable');
}

function unwindRows({ unwind, savedRegisters }: FunctionLayout): UnwindRow<LabelReference>[] {
  return unwind.map((row) => ({
    address: label(row.label),
    register: BASE_REGISTERS[row.base],
    offset: row.offset,
    saved: savedRegisters
      .slice(0, row.savedCount)
      .map((register, index) => [register, -WORD_BYTES * (index + 1)]),
  }));
}

export interface Compiled {
  file: string;
  cwd: string;
  unit: Unit;
  lowered: LoweredUnit;
  generated: GeneratedAssembly;
  optimised: boolean;
  /** Types and variables are wanted, besides lines and frames. */
  full: boolean;
}

class Describer {
  private readonly types = new TypeTable();
  private readonly files: string[];

  constructor(private readonly compiled: Compiled) {
    this.files = [compiled.file];
  }

  unit(): DebugUnit<LabelReference> {
    const { unit, generated, optimised, full, cwd } = this.compiled;
    const { files, types } = this;
    const functions = generated.functions.map((layout) => this.function(layout));
    const globals = full
      ? variablesOf(unit.scope).filter((variable) => this.isEmitted(variable))
      : [];
    const typedefs: DebugUnit['typedefs'] = [];
    if (full) {
      for (const [name, { kind, type }] of unit.scope.names) {
        if (kind === 'typedef') typedefs.push([name, types.indexOf(type)]);
      }
      for (const type of unit.scope.tags?.values() ?? []) types.indexOf(type);
    }
    return {
      version: DEBUG_INFO_VERSION,
      files: files.map((name) => (name.startsWith('<') ? name : resolve(cwd, name))),
      optimised,
      types: types.types,
      typedefs,
      globals: globals.map((variable) => this.variable(variable)),
      functions,
    };
  }

  private isEmitted(variable: Variable): boolean {
    return this.compiled.generated.data.has(this.compiled.lowered.symbols.of(variable));
  }

  private fileIndex(file: string): number {
    return this.files.includes(file) ? this.files.indexOf(file) : this.files.push(file) - 1;
  }

  private variable(variable: Variable, layout?: FunctionLayout): DebugVariable<LabelReference> {
    const { symbols, functions } = this.compiled.lowered;
    const described = { name: variable.name, type: this.types.indexOf(variable.type) };
    if (variable.linkage) {
      if (!this.isEmitted(variable)) return described;
      return { ...described, place: { kind: 'static', address: label(symbols.of(variable)) } };
    }
    const slot = layout && functions.get(layout.symbol)!.slots.get(variable);
    const offset = slot && layout.slots.get(slot);
    const indirect = sizeHolderOf(variable.type) && true;
    if (offset !== undefined) return { ...described, place: { kind: 'frame', offset }, indirect };
    const ranges = (slot && layout.ranges.get(slot))?.map(({ start, end, place }) => ({
      start: label(start),
      end: label(end),
      place,
    }));
    return ranges?.length ? { ...described, ranges, readOnly: true, indirect } : described;
  }

  private function(layout: FunctionLayout): DebugFunction<LabelReference> {
    const { variable } = this.compiled.lowered.functions.get(layout.symbol)!;
    const { at, parameters, body } = variable.definition!;
    const { file, line } = at.file.lineOf(at.offset);
    const described: DebugFunction<LabelReference> = {
      name: variable.name,
      file: this.fileIndex(file),
      line,
      start: label(layout.symbol),
      body: label(layout.bodyLabel),
      end: label(layout.endLabel),
      interrupt: variable.attributes.interrupt,
      lines: this.lines(layout),
      unwind: unwindRows(layout),
    };
    if (!this.compiled.full) return described;
    const received = parameters.map((parameter) => parameter.variable);
    return {
      ...described,
      type: this.types.indexOf(variable.type),
      parameters: received.map((parameter) => this.variable(parameter, layout)),
      scope: this.scopes(layout, body.scope, new Set(received)),
    };
  }

  private lines({ lines }: FunctionLayout): LineRow<LabelReference>[] {
    return lines
      .filter(({ position }, index) => {
        const before = lines[index - 1]?.position;
        return position.line !== before?.line || position.file !== before.file;
      })
      .map((row) => [label(row.label), row.position.line, this.fileIndex(row.position.file)]);
  }

  /** Each row of the line table lies in its own scope and in all that enclose it. */
  private scopes(
    layout: FunctionLayout,
    outermost: Scope,
    parameters: Set<Variable>,
  ): DebugScope<LabelReference> {
    const localsOf = (scope: Scope): DebugVariable<LabelReference>[] =>
      variablesOf(scope)
        .filter((each) => (each.linkage ?? 'none') === 'none' && !parameters.has(each))
        .map((each) => this.variable(each, layout));
    const whole = { start: label(layout.symbol), end: label(layout.endLabel) };
    const root: DebugScope<LabelReference> = {
      ranges: [whole],
      variables: localsOf(outermost),
      scopes: [],
    };
    const described = new Map([[outermost, root]]);
    const extend = (
      scope: Scope | undefined,
      start: string,
      end: string,
    ): DebugScope<LabelReference> => {
      if (!scope?.parent || scope === outermost) return root;
      const parent = extend(scope.parent, start, end);
      if (!scope.names.size) return parent;
      let own = described.get(scope);
      if (!own) {
        described.set(scope, (own = { ranges: [], variables: localsOf(scope), scopes: [] }));
        parent.scopes.push(own);
      }
      const last = own.ranges.at(-1);
      if (last?.end.$ === start) last.end = label(end);
      else own.ranges.push({ start: label(start), end: label(end) });
      return own;
    };
    layout.lines.forEach((row, index) => {
      extend(
        (row.position as CodePosition).scope,
        row.label,
        layout.lines[index + 1]?.label ?? layout.endLabel,
      );
    });
    return root;
  }
}

/** The `.debug` directive of a unit. */
export function debugDirective(compiled: Compiled): string {
  return `.debug ${JSON.stringify(new Describer(compiled).unit())}\n`;
}
