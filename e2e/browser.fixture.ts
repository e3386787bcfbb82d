import { chromium, type Browser } from '@playwright/test';
import { findChromium } from '../scripts/browser.ts';

const SCREEN = { width: 1366, height: 768 };

/** Chromium's own address bar, which costs over a second of processor time a window. */
const OWN_INTERFACE = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'PreloadTopChromeWebUI',
  'InitialWebUI',
  'WebUIReloadButton',
];
/** Our list of features replaces Playwright's, so it repeats those that call the network or hold back input. */
const UNWANTED = [
  'AimEnabled',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
];
const FLAGS = [
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  `--disable-features=${[...OWN_INTERFACE, ...UNWANTED]}`,
];

let browser: Promise<Browser> | undefined;

/** A spinner is drawn sixty times a second in software, for as long as a job runs. */
function stopSpinners() {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('.mantine-Loader-root, .mantine-Loader-root::after { animation: none !important }');
  document.adoptedStyleSheets.push(sheet);
}

/** A page with no cookies, storage or cache, in the one Chromium that the tests share. */
export async function freshPage() {
  browser ??= chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const context = await (await browser).newContext({ viewport: SCREEN });
  await context.addInitScript(stopSpinners);
  return context.newPage();
}

export async function closeBrowser() {
  await (await browser)?.close();
}
