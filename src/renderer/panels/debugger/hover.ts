import { syntaxTree } from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { hoverTooltip, type Tooltip } from '@codemirror/view';
import { lab } from '../../app/lab';
import { debugging } from './debugging.svelte';
import { edited } from './edited.svelte';

interface Range {
  from: number;
  to: number;
}

/** The selection, a name, or a member with all that leads to it: `list->next->key`. */
export function expressionAt(
  state: EditorState,
  position: number,
  side: -1 | 1,
): Range | undefined {
  const selection = state.selection.main;
  if (!selection.empty && selection.from <= position && position <= selection.to) return selection;
  const node = syntaxTree(state).resolveInner(position, side);
  if (node.name === 'FieldIdentifier' && node.parent?.name === 'FieldExpression')
    return node.parent;
  if (node.name === ']' && node.parent?.name === 'SubscriptExpression') return node.parent;
  return node.name === 'Identifier' ? node : undefined;
}

/** In another function than the frame's, a name may well mean something else. */
function isInScope(state: EditorState, path: string, position: number): boolean {
  let node = syntaxTree(state).resolveInner(position, 1);
  while (node.parent && node.name !== 'FunctionDefinition') node = node.parent;
  if (!node.parent) return true;
  const source = debugging.frame?.source;
  const lineAt = (offset: number): number => state.doc.lineAt(offset).number;
  if (source?.path !== path) return false;
  const line = edited.lineNow(source);
  return lineAt(node.from) <= line && line <= lineAt(node.to);
}

function span(className: string, textContent: string): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent });
}

/** Shows the value of what the mouse rests on, while the program is stopped. */
export function valueHover(path: string): Extension {
  return hoverTooltip(async ({ state }, position, side): Promise<Tooltip | null> => {
    const range = debugging.canLook && expressionAt(state, position, side);
    if (!range || !isInScope(state, path, position)) return null;
    const expression = state.sliceDoc(range.from, range.to);
    const variable = await lab
      .call('debug.evaluate', { ...debugging.scope, expression, readOnly: true })
      .catch(() => undefined);
    if (!variable) return null;
    const dom = span('value-tip machine', '');
    dom.role = 'tooltip';
    dom.append(span('muted', `${variable.type} `), `${expression} = ${variable.value}`);
    return { pos: range.from, end: range.to, above: true, create: () => ({ dom }) };
  });
}
