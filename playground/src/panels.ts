// What stands beside the editor.

import type { CommandField } from './command';
import { button, byId, element, prose } from './dom';
import { type Editor, fixLabel } from './editor';
import type { Analysis, Finding, Plan, Syntax } from './engine';

/** More would only stall the page. */
const MOST_ROWS = 1000;

function fill<Item>(id: string, items: Item[], render: (item: Item) => HTMLElement): void {
  const list = byId(id, HTMLElement);
  list.replaceChildren(...items.slice(0, MOST_ROWS).map(render));
  const section = list.closest('section');
  section?.toggleAttribute('hidden', items.length === 0);
  section?.querySelector('h2')?.setAttribute('data-more', items.length > MOST_ROWS ? ` (first ${MOST_ROWS})` : '');
}

function row(...cells: (Node | string)[]): HTMLElement {
  return element('tr', '', ...cells.map((cell) => element('td', '', cell)));
}

function problem(finding: Finding, editor: Editor | CommandField, where: string): HTMLElement {
  const { severity, rule, message, fix } = finding;
  const place = button('place', where, () => editor.select(finding));
  return element(
    'li',
    severity,
    element('div', 'heading', element('strong', 'severity', severity), element('span', 'rule', rule), place),
    element('p', 'message', ...prose(message)),
    fix ? button('fix', fixLabel(fix), () => editor.apply(fix)) : '',
  );
}

function plan({ summary, parts }: Plan): HTMLElement {
  const rows = parts.map(({ name, value, source }) => row(name, element('span', 'part', value), source));
  return element('div', 'plan', element('p', 'message', ...prose(summary)), element('table', '', element('tbody', '', ...rows)));
}

export function showReading(analysis: Analysis, editor: Editor, command: CommandField): void {
  const text = editor.text;
  const ofCommand = (analysis.command ?? []).map((finding) => () => problem(finding, command, 'command'));
  const ofInput = analysis.diagnostics.map((finding) => () => problem(finding, editor, `line ${finding.line + 1}`));
  fill('problems', [...ofCommand, ...ofInput], (render) => render());
  fill('plan', analysis.plans, plan);
  fill('verdicts', analysis.lines, ({ line, verdict, detail, from, to }) =>
    row(
      String(line + 1),
      element('span', `verdict ${verdict}`, verdict),
      element('div', '', element('code', 'source', text.slice(from, to).trim()), element('div', '', ...prose(detail))),
    ),
  );
  fill('settings', analysis.settings, (setting) =>
    row(element('code', 'source', setting.text), setting.unit ?? '', setting.default ?? '', String(setting.line + 1)),
  );
  fill('needs', analysis.needs, ({ group, flag }) => element('li', '', ...prose(`\`$${group}\` needs \`${flag}\``)));
}

export function showSyntax({ tree, tokens }: Syntax): void {
  byId('tree', HTMLElement).textContent = tree;
  fill('tokens', tokens, ({ kind, range: { start }, instruction, text }) =>
    row(kind, `${start.line + 1}:${start.character + 1}`, instruction ?? '', element('code', 'source', JSON.stringify(text))),
  );
}

export function summary({ diagnostics, command, isUnread, foreign }: Analysis, hasCommand: boolean): string {
  if (foreign) {
    return `This is not xcontrol: it looks like ${foreign}.`;
  }
  const faults = [...diagnostics, ...(command ?? [])].filter(({ severity }) => severity === 'error' || severity === 'warning').length;
  return [
    faults === 0 ? 'No faults found.' : `${faults} ${faults === 1 ? 'fault' : 'faults'} found.`,
    hasCommand && !command ? ' The command is not checked: it calls neither xtb nor CREST.' : '',
    isUnread ? ' The command does not pass this input.' : '',
  ].join('');
}

/** Tabs as the ARIA pattern has them: one stop for the Tab key, and arrows between them. */
export function connectTabs(onSwitch: () => void): void {
  const tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];
  const choose = (chosen: HTMLElement | undefined): void => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute('aria-controls') ?? '', HTMLElement).hidden = tab !== chosen;
    }
    chosen?.focus();
    onSwitch();
  };
  tabs.forEach((tab, index) => {
    tab.addEventListener('click', () => choose(tab));
    tab.addEventListener('keydown', ({ key }) => {
      if (key === 'ArrowLeft' || key === 'ArrowRight') {
        choose(tabs.at((index + (key === 'ArrowLeft' ? -1 : 1)) % tabs.length));
      }
    });
  });
}
