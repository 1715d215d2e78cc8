import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { findChromium } from './chromium.js';

export const DESKTOP = { width: 1360, height: 900 };
export const PHONE = { width: 375, height: 740 };

const DISABLED_FEATURES = [
  // Each window would load the address bar's popups as pages, which costs more than most tests do.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
  // The flag replaces Playwright's own, so this repeats the ones that it needs or that keep Chromium offline.
  'AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose',
  'PaintHolding,HttpsUpgrades,AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints',
];

const FLAGS = [
  '--disable-gpu',
  '--disable-software-rasterizer',
  `--disable-features=${DISABLED_FEATURES.join()}`,
  // No other host can be reached. Blocking them with `route` would switch off the HTTP cache.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
];

/**
 * Opens a page that lasts for the current test, which fails on a console error, a breach of the content
 * security policy or a request to another host.
 * `expected` lists patterns of console errors that the test provokes, such as `/status of 401/`.
 * `origins` lists the other servers of the test that the page may go to.
 */
async function openPage(context, url, { viewport = DESKTOP, expected = [], origins = [] }) {
  const faults = [];
  const isAllowed = ({ protocol, origin }) =>
    !protocol.startsWith('http') || origin === new URL(url).origin || origins.includes(origin);
  const listeners = Object.entries({
    // Chromium reports a breach of the policy as a console error too.
    console: (message) => message.type() === 'error' && faults.push(message.text()),
    weberror: (thrown) => faults.push(String(thrown.error())),
    request: (sent) =>
      isAllowed(new URL(sent.url())) || faults.push(`A request left the server: ${sent.url()}`),
  });
  for (const [event, listener] of listeners) context.on(event, listener);
  onTestFinished(async () => {
    await Promise.all(context.pages().map((it) => it.close()));
    for (const [event, listener] of listeners) context.off(event, listener);
    expect(faults.filter((fault) => !expected.some((pattern) => pattern.test(fault)))).toEqual([]);
  });

  const page = await context.newPage();
  if (viewport !== DESKTOP) await page.setViewportSize(viewport);
  await page.goto(url);
  return page;
}

/** One Chromium for a file under test/web/. Call it at the top, and open a page in each test. */
export function sharedBrowser() {
  let launching;
  let consoleContext;
  afterAll(async () => (await launching)?.close());

  async function newContext(timezoneId = 'UTC') {
    launching ??= chromium.launch({ executablePath: findChromium(), args: FLAGS });
    const settings = { viewport: DESKTOP, locale: 'en-US', timezoneId, reducedMotion: 'reduce' };
    const context = await (await launching).newContext(settings);
    context.setDefaultTimeout(30_000);
    return context;
  }

  /** Opens a page as on a device of its own, with nothing stored. */
  async function open(url, { timezoneId = undefined, ...options } = {}) {
    const context = await newContext(timezoneId);
    onTestFinished(() => context.close());
    return openPage(context, url, options);
  }

  /**
   * Opens a page of the console, signed in: `openConsole(shop, '/catalog')`. The console stores nothing beyond
   * its tab, so its pages share a context, and with it the cached scripts.
   */
  async function openConsole(shop, path = '/', { key = shop.adminKey, ...options } = {}) {
    consoleContext ??= newContext();
    return openPage(await consoleContext, `${shop.url}/admin${path}#key=${key}`, options);
  }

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
