import { WALL_INDICES } from '../model/indices.ts';
import type { WallFigures, WallPanel, WallPicture } from '../model/report-figures.ts';
import { withUnit, type Block, type Drawing } from './content.ts';
import { panelRow, type Panel } from './panels.ts';

export const withSide = (panel: WallPanel): Panel => ({ ...panel, caption: `Roughly ${panel.side} (LPS axes)` });

const wallDrawing = ({ index, images, ...scale }: WallPicture, { views, palette }: WallFigures): Drawing =>
  panelRow(
    `${index} on the wall, ${views.map(({ side }) => side).join(' and ')} views`,
    views.map((view, place) => withSide({ ...view, image: images[place] })),
    { ...scale, title: [withUnit(index, WALL_INDICES[index].unit)], palette },
  );

/** A figure for each index pictured. OSI is 0 in a steady flow, and is left out there. */
export const wallFigures = (figures: WallFigures, isSteady: boolean, subject?: string): Block[] =>
  figures.pictures
    .filter(({ index }) => !isSteady || index !== 'OSI')
    .map((picture) => {
      const { title, meaning } = WALL_INDICES[picture.index];
      return {
        kind: 'figure',
        title: subject ? `${subject}: ${picture.index}` : title,
        caption: subject ? 'Its scale of colours suits this part, and may differ from the whole wall’s.' : meaning,
        drawing: wallDrawing(picture, figures),
      };
    });
