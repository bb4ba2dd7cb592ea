import axe from 'axe-core';
import { join } from 'node:path';
import { expect } from './user.js';

const SIZES = { dark: [760, 560], light: [1120, 880] };

const tooWide = () =>
  [...document.querySelectorAll('html, .page, .document-body, .sign-form, .modal-body')]
    .filter((box) => box.scrollWidth > box.clientWidth)
    .map((box) => box.className || box.tagName);

/** Runs axe in both themes. With SEALWRIGHT_SCREENSHOTS set to a folder, it also saves a picture of each. */
export async function checkScreen(user, name, page = user.window) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  for (const [colorScheme, size] of Object.entries(SIZES)) {
    await page.emulateMedia({ colorScheme });
    if (page === user.window) {
      await user.resize(...size);
      await page.waitForFunction((width) => Math.abs(innerWidth - width) < 20, size[0]);
    }
    await page.waitForFunction(() => !document.querySelector('.placeholder > .spin'));
    await expect.poll(() => page.evaluate(tooWide), { message: `${name}, ${colorScheme}` }).toEqual([]);
    const faults = await page.evaluate(async () => {
      const { violations } = await window.axe.run({ resultTypes: ['violations'], preload: false });
      return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
    });
    if (process.env.SEALWRIGHT_SCREENSHOTS) await photograph(page, name, colorScheme);
    expect(faults, `${name}, ${colorScheme}`).toEqual([]);
  }
}

async function photograph(page, name, theme) {
  // A release never runs on the stand-in runtime, so its notice is not part of the picture.
  await page.evaluate(() => document.querySelector('.runtime-notice')?.setAttribute('hidden', ''));
  await page.mouse.move(0, 0);
  const file = theme === 'light' ? `${name}.png` : `${name}-${theme}.png`;
  await page.screenshot({ path: join(process.env.SEALWRIGHT_SCREENSHOTS, file) });
}
