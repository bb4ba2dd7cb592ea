import { vi } from 'vitest';

/** The open consent window among a browser context's pages, once it shows its question. */
export async function consentPage(context) {
  const find = () => context.pages().find((page) => !page.isClosed() && page.url().endsWith('/consent.html'));
  const page = await vi.waitUntil(find, { timeout: 60_000 });
  await page.locator('button').first().waitFor();
  return page;
}

/** Runs an action that may close the window under Playwright's hands. */
export async function mayClose(page, action) {
  await action().catch((error) => {
    if (!page.isClosed() && !/closed/.test(error.message)) throw error;
  });
}

/** Types the secret, if any, and confirms. Resolves when the window has closed or shows why it has not. */
export async function approve(page, secret) {
  if (secret !== undefined) for (const field of await passwordFields(page)) await field.fill(secret);
  await mayClose(page, async () => {
    await page.evaluate(() => {
      window.refused = new Promise((resolve) => {
        let tried = false;
        window.consent.watch(({ busy }) => (busy ? (tried = true) : tried && resolve()));
      });
    });
    // The window follows its page's height a moment late, which can move the button between press and release.
    await page.locator('button[type=submit]:enabled').press('Enter');
    await page.evaluate(() => window.refused);
  });
}

async function passwordFields(page) {
  const fields = page.locator('input[type=password]');
  await fields.first().waitFor();
  return fields.all();
}

/** What main has told the consent window. */
export const promptOf = (page) => page.evaluate(() => new Promise((resolve) => window.consent.watch(resolve)));
