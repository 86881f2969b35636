import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: [tags.typeName, tags.standard(tags.typeName)], color: 'var(--purple)' },
  { tag: [tags.string, tags.character, tags.escape], color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--caution)' },
  { tag: [tags.processingInstruction, tags.meta], color: 'var(--teal)' },
  {
    tag: [tags.function(tags.definition(tags.variableName)), tags.labelName],
    color: 'var(--blue)',
  },
  { tag: tags.comment, color: 'var(--text-muted)' },
]);

const raised = { background: 'var(--surface-raised)', color: 'var(--text)' };
const control = {
  ...raised,
  border: '1px solid var(--border-strong)',
  borderRadius: 'var(--radius)',
};

const surfaces = EditorView.theme({
  '&.cm-editor': { height: '100%' },
  '&.cm-focused, .cm-content:focus-visible': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-machine)', lineHeight: 'round(1.54em, 1px)' },
  '.cm-content': { padding: 'var(--space-2) 0' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--accent)' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--text-muted)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': {
    minWidth: '38px',
    paddingRight: 'var(--space-3)',
    fontSize: '0.92em',
  },
  '.cm-activeLine': { background: 'color-mix(in srgb, var(--text) 4%, transparent)' },
  '.cm-activeLineGutter': { background: 'none', color: 'var(--text)' },
  '.cm-selectionBackground': { background: 'var(--selection) !important' },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: 'var(--selection)' },
  '.cm-searchMatch': { background: 'var(--caution-wash)', outline: '1px solid var(--caution)' },
  '.cm-searchMatch-selected': { background: 'var(--selection)' },
  '.cm-panels': { ...raised, borderColor: 'var(--border)' },
  '.cm-panel.cm-search label': { fontSize: 'var(--text-small)' },
  '.cm-panel.cm-search input[type=checkbox]': { verticalAlign: 'middle' },
  '.cm-button, .cm-textfield': { ...control, fontSize: 'var(--text-small)' },
  '.cm-lintRange-error': { backgroundColor: 'var(--danger-wash)' },
  '.from-this-line': { background: 'var(--accent-wash)' },
});

const machine = { fontFamily: 'var(--font-machine)', fontSize: 'var(--text-small)' };
const padding = 'var(--space-2) var(--space-3)';

const help = EditorView.theme({
  '.cm-tooltip': { ...control, boxShadow: 'var(--shadow)', zIndex: 'var(--layer-menu)' },
  '.cm-tooltip-hover': { maxWidth: 'min(560px, 90vw)', overflow: 'auto' },
  '.cm-tooltip-section:not(:first-child)': { borderTop: '1px solid var(--border)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { ...machine, maxWidth: '440px', maxHeight: '182px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px var(--space-2)' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    background: 'var(--accent-wash)',
    color: 'var(--text)',
  },
  '.cm-completionMatchedText': { color: 'var(--accent)', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: '2ch', color: 'var(--text-muted)', fontStyle: 'normal' },
  '.cm-tooltip.cm-completionInfo': { maxWidth: '380px', padding: '0', whiteSpace: 'normal' },
  '.cm-lsp-documentation': { display: 'grid', gap: '6px', padding, fontSize: 'var(--text-small)' },
  '.cm-lsp-documentation :is(p, pre)': { margin: '0', whiteSpace: 'pre-wrap' },
  '.cm-lsp-documentation :is(code, pre), .cm-lsp-signature-tooltip .cm-lsp-signature': machine,
  '.cm-lsp-documentation table': { justifySelf: 'start', borderCollapse: 'collapse' },
  '.cm-lsp-documentation :is(th, td)': { padding: '0 var(--space-3) 0 0', textAlign: 'left' },
  '.cm-lsp-documentation :is(th, td:first-child)': {
    color: 'var(--text-muted)',
    fontWeight: '500',
  },
  '.cm-lsp-documentation td:first-child': { width: '5em' },
  '.cm-lsp-signature-tooltip': { maxWidth: '560px', padding, overflowY: 'auto' },
  '.cm-lsp-signature-tooltip .cm-lsp-documentation': { fontSize: 'var(--text-small)' },
  '.cm-lsp-active-parameter': { color: 'var(--accent)' },
});

/** The editor's colours and spacing, all from the tokens. */
export const look: Extension = [surfaces, help, syntaxHighlighting(colours)];
