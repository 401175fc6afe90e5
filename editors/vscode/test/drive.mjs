// Drives code-server in the working folder, which holds the examples. The extension is installed.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { chromium, errors } from 'playwright-core';

const ADDRESS = '127.0.0.1:8123';
const PATIENCE = 120_000;
const ATTEMPT = 5_000;

/** While it starts, VS Code cancels its own requests and drops keys. A user would try again. */
async function insist(page, gesture) {
  const end = Date.now() + PATIENCE;
  page.setDefaultTimeout(ATTEMPT);
  for (;;) {
    try {
      return await gesture();
    } catch (error) {
      if (!(error instanceof errors.TimeoutError) || Date.now() > end) throw error;
      await page.keyboard.press('Escape');
    }
  }
}

async function listening(server) {
  for await (const line of createInterface(server.stdout)) {
    if (line.includes('listening')) return;
  }
  throw new Error('code-server ended before it listened.');
}

const flags = ['telemetry', 'update-check', 'workspace-trust', 'proxy'].map((name) => `--disable-${name}`);
const server = spawn('code-server', ['--auth', 'none', '--bind-addr', ADDRESS, ...flags], { detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
try {
  await listening(server);
  server.stdout.resume();
  const page = await browser.newPage({ viewport: { width: 1100, height: 600 } });
  page.setDefaultTimeout(PATIENCE);
  const payload = JSON.stringify([['openFile', `vscode-remote://${ADDRESS}${process.cwd()}/faulty.inp`]]);
  await page.goto(`http://${ADDRESS}/?folder=${process.cwd()}&payload=${encodeURIComponent(payload)}`);
  await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });

  await page.waitForFunction(() => {
    const spans = [...document.querySelectorAll('.view-line span span')];
    const colour = (text) => spans.filter((span) => span.textContent.trim() === text).map((span) => getComputedStyle(span).color)[0];
    return new Set(['$scan', 'distance', '1.5'].map(colour).filter(Boolean)).size === 3;
  });
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/vscode.png` });

  const fixed = page.locator('.view-line', { hasText: /constant=0\.5/ });
  await insist(page, async () => {
    if (await fixed.isVisible()) return;
    await page.locator('.view-line', { hasText: 'force' }).getByText(':').click();
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget', { hasText: 'Write `force constant=0.5`' }).waitFor();
    await page.keyboard.press('Enter');
    await fixed.waitFor();
  });

  await insist(page, async () => {
    await page.getByRole('treeitem', { name: 'faulty.sh' }).first().click();
    await page.locator('.view-line', { hasText: '--chrg=-2' }).waitFor();
  });
  const panel = page.locator('.markers-panel');
  const problem = await insist(page, async () => {
    if (!(await panel.isVisible())) await page.keyboard.press('Control+Shift+M');
    return panel.locator('.monaco-list-row', { hasText: 'dropped-word' }).first().innerText();
  });
  assert.match(problem, /in silence/);
} finally {
  await browser.close();
  process.kill(-server.pid, 'SIGKILL');
}
