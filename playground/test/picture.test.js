// The command field and the picture.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { examples, link, open, rules, textOf } from './page.js';

const ethanol = readFileSync(new URL('ethanol.xyz', examples), 'utf8');
const atoms = (page, kind) => page.locator(`#overlay .${kind}`).getAttribute('data-atoms');
const number = (page, atom) => page.locator('#overlay .number').getByText(String(atom), { exact: true });

async function withMolecule(context, fragment, molecule = ethanol) {
  const page = await open(context, fragment);
  await page.locator('#geometry').evaluate((box, text) => {
    box.value = text;
    box.dispatchEvent(new Event('input'));
  }, molecule);
  await page.locator('#overlay .fixed').waitFor({ state: 'attached' });
  return page;
}

async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

test('a link with a command shows the job, and a fix changes the marked atoms', async (context) => {
  const [text, command] = ['$fix\n   atoms: 1 2 3\n$opt\n   engine=inertial\n$end\n', 'xtb m.xyz --opt --chrg=-2 -I a.inp'];
  const page = await withMolecule(context, link(text, command));
  assert.equal(await page.locator('#command').inputValue(), command);
  assert.deepEqual(await rules(page), ['dropped-word', 'misread-value']);
  assert.match(await page.locator('#plan').textContent(), /C2H6O, 9 atoms.*charge0, closed shell/);
  assert.equal(await atoms(page, 'fixed'), '1');
  await page.locator('#fix').click();
  assert.deepEqual(await rules(page), []);
  assert.equal(await atoms(page, 'fixed'), '1,2,3');
  assert.match(await page.locator('#plan').textContent(), /charge-2/);
  await page.waitForURL((url) => url.hash === link(text.replace('1 2 3', '1,2,3'), command.replace('=', ' ')));
});

test('clicked atoms become a restraint at its present value', async (context) => {
  const page = await withMolecule(context, link('$constrain\n   force constant=0.5\n$end\n'));
  for (const atom of [1, 2, 3]) {
    await page.mouse.click(...(await centre(number(page, atom))));
  }
  assert.equal(await atoms(page, 'picked'), '1,2,3');
  await page.locator('#offers').getByText('angle').click();
  assert.equal(await textOf(page), '$constrain\n   force constant=0.5\n   angle: 1,2,3,107.0\n$end\n');
  assert.equal(await page.locator('#overlay .value').textContent(), '1-2-3: 107.0° → 107.0°');
});

test('the keyboard turns the molecule, and picks a list', async (context) => {
  const page = await withMolecule(context, link('$end\n'));
  const before = await centre(number(page, 3));
  await page.locator('#picture').press('ArrowRight');
  assert.notDeepEqual(await centre(number(page, 3)), before);
  await page.keyboard.press('Tab');
  await page.keyboard.type('9 4-6');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  assert.equal(await textOf(page), '$fix\n   atoms: 4-6,9\n$end\n');
  assert.equal(await atoms(page, 'fixed'), '4,5,6,9');
});

test("the cursor's line lights its atoms", async (context) => {
  const page = await withMolecule(context, link('$constrain\n   distance: 3,9,1.1\n   atoms: 4-6\n$end\n'));
  await page.locator('.cm-line').nth(1).click();
  assert.equal(await atoms(page, 'lit'), '3,9');
  await page.keyboard.press('ArrowDown');
  assert.equal(await atoms(page, 'lit'), '4,5,6');
});

test('a wall is drawn to scale', async (context) => {
  const page = await withMolecule(context, link('$wall\n   sphere: 10,all\n$end\n'), '3\n\nO 0 0 0\nH 1 0 0\nH 0 1 0\n');
  const { width } = await page.locator('#overlay .wall').evaluate((wall) => ({ width: wall.getBBox().width }));
  // However the plane of the two bonds is turned, one direction in it keeps its length.
  const [origin, x, y] = await Promise.all([1, 2, 3].map((atom) => centre(number(page, atom))));
  const [[a, b], [c, d]] = [x, y].map((end) => [end[0] - origin[0], end[1] - origin[1]]);
  const sum = a * a + b * b + c * c + d * d;
  const pixelsPerAngstrom = Math.sqrt((sum + Math.sqrt(sum * sum - 4 * (a * d - b * c) ** 2)) / 2);
  assert.ok(Math.abs(width / pixelsPerAngstrom / (2 * 5.2918) - 1) < 0.03, `${width} px at ${pixelsPerAngstrom} px for each Å`);
});

test('each example shows its molecule, and the CREST job its biased atoms', async (context) => {
  const page = await open(context, '');
  await number(page, 9).waitFor();
  for (const name of (await page.locator('#examples option').allTextContents()).slice(1)) {
    await page.locator('#examples').selectOption(name);
    assert.equal(await page.locator('#overlay .number').count(), 9, name);
  }
  assert.match(await page.locator('#plan').textContent(), /^CREST/);
  assert.equal(await atoms(page, 'biased'), '1,2,3');
});

test('the viewer is not loaded without a geometry', async (context) => {
  const asked = [];
  const page = await open(context, link('$opt\n'), { prepare: (page) => page.on('request', (request) => asked.push(request.url())) });
  await page.waitForLoadState('networkidle');
  assert.equal(asked.filter((url) => url.includes('viewer-')).length, 0);
  await page.locator('#geometry').fill(ethanol);
  await number(page, 9).waitFor();
  assert.equal(asked.filter((url) => url.includes('viewer-')).length, 1);
});

test('all else works without WebGL', async (context) => {
  const disable = () => [HTMLCanvasElement, OffscreenCanvas].forEach(({ prototype }) => (prototype.getContext = () => null));
  const page = await open(context, '', { prepare: (page) => page.addInitScript(disable) });
  await page.getByText('needs WebGL').waitFor();
  assert.equal(await page.locator('#legend .restrained').textContent(), 'restrained: H4');
  await page.locator('#atoms').fill('3 9');
  await page.locator('#offers').getByText('distance').click();
  assert.match(await textOf(page), /distance: 3,9,0\.9/);
});

test('a huge molecule says what is left out', async (context) => {
  const rows = Array.from({ length: 5400 }, (_, at) => `He ${[at % 18, Math.floor(at / 18) % 18, Math.floor(at / 324)].map((cell) => 3 * cell).join(' ')}\n`);
  const page = await withMolecule(context, link('$fix\n   atoms: 4999-5002,9000\n$end\n'), `5400\n\n${rows.join('')}`);
  assert.match(await page.locator('#legend').textContent(), /Atoms 5001 to 5400 are left out/);
  assert.equal(await atoms(page, 'fixed'), '4999,5000');
  assert.ok((await rules(page)).includes('not-in-molecule'));
});
