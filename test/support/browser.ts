import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { findChromium } from './chromium.js';

export const DESKTOP = { width: 1360, height: 900 };
export const PHONE = { width: 375, height: 740 };

/**
 * One Chromium for a file under test/web/. Call it at the top, and `open` a page in each test.
 * That test fails on a console error, a breach of the content security policy or a request to another host.
 * `expected` lists patterns of console errors that the test provokes, such as `/status of 401/`.
 * `origins` lists the other servers of the test that the page may go to.
 */
export function sharedBrowser() {
  let launching;
  afterAll(async () => (await launching)?.close());

  async function open(url, { viewport = DESKTOP, expected = [], origins = [] } = {}) {
    launching ??= chromium.launch({ executablePath: findChromium() });
    const settings = { viewport, locale: 'en-US', timezoneId: 'UTC', reducedMotion: 'reduce' };
    const context = await (await launching).newContext(settings);
    context.setDefaultTimeout(30_000);

    const faults = [];
    // Chromium reports a breach of the policy as a console error too.
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (thrown) => faults.push(String(thrown.error())));
    await context.route(
      ({ origin }) => origin !== new URL(url).origin && !origins.includes(origin),
      (route) => {
        faults.push(`A request left the server: ${route.request().url()}`);
        return route.abort();
      },
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults.filter((fault) => !expected.some((pattern) => pattern.test(fault)))).toEqual([]);
    });

    const page = await context.newPage();
    await page.goto(url);
    return page;
  }

  /** Opens a page of the console, signed in: `openConsole(shop, '/catalog')`. */
  const openConsole = (shop, path = '/', { key = shop.adminKey, ...options } = {}) =>
    open(`${shop.url}/admin${path}#key=${key}`, options);

  return { open, openConsole };
}

/** Scans the page as it stands with axe, and checks that it does not scroll sideways. */
export async function expectAccessible(page) {
  // Colours are misjudged halfway through a fade.
  await page.evaluate(`Promise.allSettled(document.getAnimations()
    .filter((it) => it.effect.getTiming().iterations !== Infinity).map((it) => it.finished))`);
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run({ preload: false, resultTypes: ["violations"] })');
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((it) => `${id}: ${it.html} ${it.failureSummary}`),
  );
  expect(found).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
}
