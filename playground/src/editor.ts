// CodeMirror, fed by the library.

import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
} from '@codemirror/view';

import { element, markdown, prose } from './dom';
import type { Analysis, Engine, Finding, Fix, Place } from './engine';

const setColours = StateEffect.define<DecorationSet>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(setColours))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function completions(engine: Engine): CompletionSource {
  return (context) => {
    if (!context.explicit && !context.matchBefore(/\S ?/)) {
      return null;
    }
    const items = engine.ask('complete', context.state.doc.toString(), context.pos);
    const [first] = items;
    const options = items.map(({ label, detail, insert, from, to }) => ({
      label,
      detail,
      apply: (view: EditorView) => view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length } }),
    }));
    return first ? { from: first.from, options } : null;
  };
}

export function fixLabel(fix: Fix): string {
  return fix.title.replaceAll('`', '') + (fix.safe ? '' : ' (a guess)');
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, engine: Engine, onChange: () => void, onMove: (line: number) => void) {
    const hover = hoverTooltip((view, offset) => {
      const found = engine.ask('hover', view.state.doc.toString(), offset);
      return found && { pos: found.from, end: found.to, create: () => ({ dom: markdown(found.markdown) }) };
    });
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        // xtb minds these, so they must show.
        highlightSpecialChars({ addSpecialChars: /[\u00a0\u3000]/ }),
        EditorView.lineWrapping,
        colours,
        hover,
        autocompletion({ override: [completions(engine)], icons: false }),
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': 'xcontrol input' }),
        // The view takes no change while it is busy with one.
        EditorView.updateListener.of((update) => update.docChanged && queueMicrotask(onChange)),
        EditorView.updateListener.of(({ selectionSet, state }) => selectionSet && onMove(state.doc.lineAt(state.selection.main.head).number - 1)),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    if (insert !== this.text) {
      this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    }
  }

  apply(fix: Fix): void {
    this.view.dispatch({ changes: fix.edits });
    this.view.focus();
  }

  /** Leaves the cursor on the last new line that is no `$end`. */
  add(fix: Fix): void {
    const ends = fix.edits.map(({ from, insert }) => from + insert.replace(/\s*(\$end\s*)?$/, '').length);
    this.apply(fix);
    this.select({ from: Math.max(...ends), to: Math.max(...ends) });
  }

  select({ from, to }: Place): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  show({ diagnostics, highlights }: Pick<Analysis, 'diagnostics' | 'highlights'>): void {
    const marks = highlights.map(({ from, to, name }) =>
      Decoration.mark({ class: `token-${name.replace('.', '-')}` }).range(from, to),
    );
    const marked = setDiagnostics(this.view.state, diagnostics.map((finding) => this.convert(finding)));
    this.view.dispatch(marked, { effects: setColours.of(Decoration.set(marks)) });
  }

  private convert({ from, to, severity, message, rule, fix }: Finding): Diagnostic {
    const actions = fix ? [{ name: fixLabel(fix), apply: () => this.apply(fix) }] : [];
    return { from, to, severity, message, source: rule, actions, renderMessage: () => element('span', '', ...prose(message)) };
  }
}
