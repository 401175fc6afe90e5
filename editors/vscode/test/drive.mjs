// Drives code-server in the working folder, which holds the examples. The extension is installed.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';

const ADDRESS = '127.0.0.1:8123';
const flags = ['telemetry', 'update-check', 'workspace-trust', 'proxy'].map((name) => `--disable-${name}`);
const server = spawn('code-server', ['--auth', 'none', '--bind-addr', ADDRESS, ...flags], { detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
try {
  while (!String(await once(server.stdout, 'data')).includes('listening'));
  const page = await browser.newPage({ viewport: { width: 1100, height: 600 } });
  page.setDefaultTimeout(120_000);
  const payload = JSON.stringify([['openFile', `vscode-remote://${ADDRESS}${process.cwd()}/faulty.inp`]]);
  await page.goto(`http://${ADDRESS}/?folder=${process.cwd()}&payload=${encodeURIComponent(payload)}`);
  await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });

  await page.waitForFunction(() => {
    const spans = [...document.querySelectorAll('.view-line span span')];
    const colour = (text) => spans.filter((span) => span.textContent.trim() === text).map((span) => getComputedStyle(span).color)[0];
    return new Set(['$scan', 'distance', '1.5'].map(colour).filter(Boolean)).size === 3;
  });
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/vscode.png` });

  await page.locator('.view-line', { hasText: 'force' }).getByText(':').click();
  await page.keyboard.press('Control+.');
  await page.locator('.action-widget', { hasText: 'Write `force constant=0.5`' }).waitFor();
  await page.keyboard.press('Enter');
  await page.locator('.view-line', { hasText: /constant=0\.5/ }).waitFor();

  await page.getByRole('treeitem', { name: 'faulty.sh' }).click();
  await page.locator('.view-line', { hasText: '--chrg=-2' }).waitFor();
  await page.keyboard.press('Control+Shift+M');
  const problem = page.locator('.markers-panel .monaco-list-row', { hasText: 'dropped-word' });
  assert.match(await problem.first().innerText(), /in silence/);
} finally {
  await browser.close();
  process.kill(-server.pid, 'SIGKILL');
}
