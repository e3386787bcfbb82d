import type { KeyedPicture, KidneyFigures, KidneyPanel } from '../model/report-figures.ts';
import { syntheticNotice, type KidneySummary } from '../model/summary-kidney.ts';
import type { Block } from './content.ts';
import { panelRow, withKey, type Panel } from './panels.ts';

const LOCAL_PERFUSION =
  'The mean flow of the stream tube through each point, over that tube’s mass. It peaks where an artery ends near a vein, ' +
  'and the model has far fewer ends than a kidney, so rely on the territories’ means rather than on this pattern.';

const captioned = (panels: KidneyPanel[]): Panel[] =>
  panels.map((panel) => ({
    ...panel,
    caption: { whole: `Roughly ${panel.side}`, cut: 'Cut through the middle', artery: 'The artery alone' }[panel.shows],
  }));

const keyed = (title: string, caption: string, { panels, key }: KeyedPicture): Block => ({
  kind: 'figure',
  title,
  caption,
  drawing: withKey(panelRow(`${title}. ${caption}`, captioned(panels)), key),
});

/** A picture may be copied out of its report, so each says what it rests on. */
export const caveat = (kidney: KidneySummary): string =>
  syntheticNotice(kidney) ? ' This rests on synthetic vessels.' : '';

export function vesselFigure(kidney: KidneySummary, { vessels }: KidneyFigures): Block {
  const grown = syntheticNotice(kidney) ? ' Striped branches were grown, in whole or in part, and are synthetic.' : '';
  return keyed('Vessels', `Seen through the capsule. Sides are by the LPS axes.${grown}`, vessels);
}

export function territoryFigure(kidney: KidneySummary, { territories }: KidneyFigures): Block {
  const names = new Map(kidney.territories!.map(({ id, name }) => [String(id), `${id}: ${name}`]));
  const key = territories.key.map((entry) => ({ ...entry, text: names.get(entry.text) ?? 'No blood reaches it' }));
  const caption = `The tissue that each arterial branch feeds. White gaps are not tissue.${caveat(kidney)}`;
  return keyed('Territories', caption, { ...territories, key });
}

export const clampFigure = (kidney: KidneySummary, picture: KeyedPicture): Block =>
  keyed('Clamp', `The tissue that would lose its supply.${caveat(kidney)}`, picture);

export function fieldFigures(kidney: KidneySummary, { perfusion, pressure, palette }: KidneyFigures): Block[] {
  const fields = [
    { title: 'Perfusion', unit: ['mL/min', '/100 g'], meaning: LOCAL_PERFUSION, ...perfusion },
    { title: 'Tissue pressure', unit: ['mmHg'], meaning: 'The mean pressure of the blood in the tissue.', ...pressure },
  ];
  return fields.map(({ title, unit, meaning, panels, ...scale }) => ({
    kind: 'figure',
    title,
    caption: `${meaning}${kidney.clamp ? ' No branch is clamped.' : ''}${caveat(kidney)}`,
    drawing: panelRow(`${title} on the capsule and in a cut`, captioned(panels), { ...scale, title: unit, palette }),
  }));
}
