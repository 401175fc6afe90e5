import { CommandField } from './command';
import { byId } from './dom';
import { Editor } from './editor';
import { type Analysis, Engine } from './engine';
import { EXAMPLES, FIRST, MOLECULE } from './examples';
import { type Link, readLink, writeLink } from './link';
import { connectTabs, showReading, showSyntax, summary } from './panels';
import { PicturePanel } from './picture';

/** Of a dropped trajectory, this much is sure to hold the first frame. */
const GEOMETRY_BYTES = 4 << 20;
/** Browsers refuse to change the address many times a second. */
const LINK_DELAY_MS = 300;
const NOTHING: Analysis = {
  diagnostics: [], command: null, isUnread: false, plans: [], picture: null, highlights: [], lines: [], settings: [], needs: [], molecule: '', foreign: null,
};

const status = byId('status', HTMLElement);
const target = byId('target', HTMLSelectElement);
const geometry = byId('geometry', HTMLTextAreaElement);

function report(error: unknown): void {
  status.textContent = `Cannot check this: ${error instanceof Error ? error.message : String(error)}.`;
}

function onClick(id: string, action: () => void): void {
  byId(id, HTMLButtonElement).addEventListener('click', () => {
    try {
      action();
    } catch (error) {
      report(error);
    }
  });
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
    engine.command = command.text;
    let analysis = NOTHING;
    try {
      analysis = engine.ask('analyse', editor.text);
      status.textContent = summary(analysis, command.text.trim() !== '');
      if (!byId('syntax', HTMLElement).hidden) {
        showSyntax(engine.ask('syntax', editor.text));
      }
    } catch (error) {
      report(error);
    }
    editor.show(analysis);
    showReading(analysis, editor, command);
    picture.show(analysis.picture);
    byId('molecule', HTMLElement).textContent = analysis.molecule;
    clearTimeout(linkTimer);
    linkTimer = setTimeout(() => history.replaceState(null, '', writeLink({ text: editor.text, target: target.value, command: command.text })), LINK_DELAY_MS);
  };
  const editor = new Editor(byId('editor', HTMLElement), engine, refresh, (line) => picture.light(line));
  const command = new CommandField(byId('command', HTMLInputElement), refresh);
  const picture = new PicturePanel((atoms) => engine.ask('restraints', editor.text, 0, atoms), (fix) => editor.add(fix));
  const open = (link: Link): void => {
    target.value = link.target;
    target.selectedIndex = Math.max(target.selectedIndex, 0);
    command.text = link.command;
    editor.text = link.text;
    refresh();
  };
  const openLink = (): void => {
    const link = readLink(location.hash) ?? (editor.text ? null : FIRST);
    // A link holds no geometry, but that of an example is known.
    if (link?.command && !geometry.value && EXAMPLES.some(({ text, command }) => text === link.text && command === link.command)) {
      geometry.value = MOLECULE;
    }
    if (link) {
      open(link);
    }
  };

  target.append(...engine.ask('targets', '').map((name) => new Option(name)));
  target.addEventListener('change', refresh);
  const examples = byId('examples', HTMLSelectElement);
  examples.append(...EXAMPLES.map(({ name }) => new Option(name)));
  examples.addEventListener('change', () => {
    const example = EXAMPLES[examples.selectedIndex - 1];
    if (example) {
      geometry.value = MOLECULE;
      open(example);
    }
  });
  onClick('format', () => (editor.text = engine.ask('format', editor.text)));
  onClick('fix', () => {
    engine.command = command.text = engine.ask('fixCommand', editor.text);
    editor.text = engine.ask('fix', editor.text);
    refresh();
  });
  connectGeometry(refresh);
  connectTabs(refresh);
  addEventListener('hashchange', openLink);
  openLink();
}

Engine.load().then(start).catch(report);
