import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

/** The themes differ only in colour, so the dark one is held to these rules and the light one to all. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

/** The screen has no serious finding in either theme, and needs no scrolling as a whole. */
export async function expectAccessible(page: Page) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
    // Colours are judged at rest. Transitions are ended, not awaited, since one may never end by itself.
    await page.evaluate(() => {
      for (const animation of document.getAnimations()) if (animation instanceof CSSTransition) animation.finish();
    });
    // A page that has axe already is spared parsing and compiling it again.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
    // The legacy mode opens no second page, which Electron cannot do. The report's frame runs no script.
    const { violations } = await new AxeBuilder({ page, axeSource })
      .setLegacyMode()
      .options({
        resultTypes: ['violations'],
        iframes: false,
        ...(colorScheme === 'dark' && { runOnly: COLOUR_RULES }),
      })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.flatMap(({ id, nodes }) =>
          nodes.map(({ html, failureSummary }) => `${colorScheme} ${id}: ${html} ${failureSummary}`),
        ),
      )
      .toEqual([]);
  }
  const overflow = await page.evaluate(() => [
    document.documentElement.scrollWidth - innerWidth,
    document.documentElement.scrollHeight - innerHeight,
  ]);
  expect(overflow).toEqual([0, 0]);
}
