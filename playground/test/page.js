// Serves the built page, and opens it in headless Chromium.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { after, before } from 'node:test';

import { chromium } from 'playwright-core';

export const dist = new URL('../dist/', import.meta.url);
export const examples = new URL('../../examples/', import.meta.url);
const types = { html: 'text/html', js: 'text/javascript', css: 'text/css' };

const server = createServer((request, response) => {
  const name = readdirSync(dist).find((name) => request.url === `/any/folder/${name}`);
  response.writeHead(name ? 200 : 404, { 'content-type': types[name?.split('.').pop()] ?? 'application/octet-stream' });
  response.end(name && readFileSync(new URL(name, dist)));
});
let browser, address;

before(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  address = `http://127.0.0.1:${server.address().port}/any/folder/`;
  // Chromium has no sandbox for root.
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', chromiumSandbox: process.getuid() !== 0 });
});

after(async () => {
  await browser?.close();
  server.close();
});

export async function open(context, fragment, { prepare, ...options } = {}) {
  const page = await browser.newPage(options);
  const surprises = [];
  page.on('pageerror', (error) => surprises.push(error.message));
  page.on('dialog', () => surprises.push('a dialog'));
  page.on('request', (request) => request.url().startsWith(address) || surprises.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(surprises, []);
  });
  await prepare?.(page);
  await page.goto(`${address}index.html${fragment}`);
  await page.locator('#status', { hasNotText: 'Loading' }).waitFor();
  return page;
}

export const link = (text, command) => `#text=${encodeURIComponent(text)}${command ? `&command=${encodeURIComponent(command)}` : ''}`;
export const textOf = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');
export const rules = (page) => page.locator('#problems .rule').allTextContents();
