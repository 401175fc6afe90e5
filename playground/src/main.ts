import { byId } from './dom';
import { Editor } from './editor';
import { type Analysis, Engine } from './engine';
import { EXAMPLES, FIRST_TEXT } from './examples';
import { readLink, writeLink } from './link';
import { connectTabs, showReading, showSyntax, summary } from './panels';

/** Of a dropped trajectory, this much is sure to hold the first frame. */
const GEOMETRY_BYTES = 4 << 20;
/** Browsers refuse to change the address many times a second. */
const LINK_DELAY_MS = 300;
const NOTHING: Analysis = { diagnostics: [], highlights: [], lines: [], settings: [], needs: [], molecule: '', foreign: null };

const status = byId('status', HTMLElement);
const target = byId('target', HTMLSelectElement);
const geometry = byId('geometry', HTMLTextAreaElement);

function report(error: unknown): void {
  status.textContent = `Cannot check this: ${error instanceof Error ? error.message : String(error)}.`;
}

function connectGeometry(onChange: () => void): void {
  const load = (file: File | undefined): void => {
    file?.slice(0, GEOMETRY_BYTES).text().then((text) => {
      geometry.value = text;
      onChange();
    }, report);
  };
  const chooser = byId('geometry-file', HTMLInputElement);
  chooser.addEventListener('change', () => load(chooser.files?.[0]));
  geometry.addEventListener('input', onChange);
  geometry.addEventListener('dragover', (event) => event.preventDefault());
  geometry.addEventListener('drop', (event) => {
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      load(event.dataTransfer.files[0]);
    }
  });
}

function start(engine: Engine): void {
  let linkTimer = 0;
  const refresh = (): void => {
    engine.target = target.value;
    engine.geometry = geometry.value;
    let analysis = NOTHING;
    try {
      analysis = engine.ask('analyse', editor.text);
      status.textContent = summary(analysis);
      if (!byId('syntax', HTMLElement).hidden) {
        showSyntax(engine.ask('syntax', editor.text));
      }
    } catch (error) {
      report(error);
    }
    editor.show(analysis);
    showReading(analysis, editor);
    byId('molecule', HTMLElement).textContent = analysis.molecule;
    clearTimeout(linkTimer);
    linkTimer = setTimeout(() => history.replaceState(null, '', writeLink({ text: editor.text, target: target.value })), LINK_DELAY_MS);
  };
  const editor = new Editor(byId('editor', HTMLElement), engine, refresh);
  const open = (text: string, chosenTarget: string): void => {
    target.value = chosenTarget;
    target.selectedIndex = Math.max(target.selectedIndex, 0);
    editor.text = text;
    refresh();
  };
  const openLink = (): void => {
    const link = readLink(location.hash);
    open(link?.text ?? (editor.text || FIRST_TEXT), link?.target ?? '');
  };

  target.append(...engine.ask('targets', '').map((name) => new Option(name)));
  target.addEventListener('change', refresh);
  const examples = byId('examples', HTMLSelectElement);
  examples.append(...EXAMPLES.map(({ name }) => new Option(name)));
  examples.addEventListener('change', () => {
    const example = EXAMPLES[examples.selectedIndex - 1];
    if (example) {
      geometry.value = example.geometry ?? '';
      open(example.text, '');
    }
  });
  for (const action of ['format', 'fix'] as const) {
    byId(action, HTMLButtonElement).addEventListener('click', () => (editor.text = engine.ask(action, editor.text)));
  }
  connectGeometry(refresh);
  connectTabs(refresh);
  addEventListener('hashchange', openLink);
  openLink();
}

Engine.load().then(start).catch(report);
