import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = paths.find((path) => existsSync(path));
  if (!found) throw new Error('These tests need chromium on the PATH.');
  return found;
}

let browser;
const faults = [];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
});
afterAll(() => browser?.close());
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(faults.splice(0)).toEqual([]);
});

/** Waits until all that the page set out to draw is there. */
export async function settled(page) {
  await page.locator('main:not(:has([aria-busy=true], .picture:empty))').waitFor();
  expect(await page.getByRole('alert').allTextContents()).toEqual([]);
}

/** Opens a file with no network. An error, a warning, a dialog or a request for anything else fails the test. */
export async function openFile(path, width = 1280) {
  const url = pathToFileURL(path).href;
  const page = await (await browser.newContext({ viewport: { width, height: 900 }, offline: true })).newPage();
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (message) => faults.push(message.text()));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on(
    'request',
    (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
  );
  await page.goto(url);
  return page;
}

export async function openPage(path, width) {
  const page = await openFile(path, width);
  await settled(page);
  return page;
}

export async function press(page, name, within = 'main') {
  await page.locator(within).getByRole('button', { name, exact: true }).click();
  await settled(page);
}

export const column = (page, section, number) => page.locator(`${section} td:nth-child(${number})`).allTextContents();

export const figureNames = (page, section) =>
  page.locator(`${section} figure`).evaluateAll((cards) => cards.map(({ dataset }) => dataset.figure));

/** The visible text of a figure. */
export const wordsOf = async (page, name) =>
  (await page.locator(`[data-figure="${name}"] text`).allTextContents()).join(' ');

export const scrollsSideways = (page) => page.locator('html').evaluate((root) => root.scrollWidth > root.clientWidth);
