import type { Surface } from '../../app/model/anatomy.ts';
import type { ScaledPicture, TwoPhaseFigures, WallPanel } from '../../app/model/report-figures.ts';
import type { DisplacementSummary, TwoPhaseSummary } from '../../app/model/summary-two-phase.ts';
import { shownUnits } from '../../app/model/two-phase-indices.ts';
import type { TwoPhaseSolution } from '../../app/model/two-phase.ts';
import { subtract, type Vec3 } from '../../app/model/vec3.ts';
import { boundingBox } from '../geometry/measure.ts';
import { cutCells } from '../review/cell-surfaces.ts';
import { camerasOn, kidneyCameras, type Camera, type Frame } from './camera.ts';
import { roundRange } from './kidney-pictures.ts';
import { colourAt, paintSamples, PALETTE, PAPER, STAGE, THUMBNAIL, viewOf, type Colour } from './paint.ts';
import { rasterize } from './rasterize.ts';

const PANEL: Frame = { width: 340, height: 380, margin: 0.03 };
const NEVER_REACHED = [208, 212, 218];
/** The shares of the run at which the saturation is shown. */
const MOMENTS = [0.15, 0.5, 1];

/** On a kidney's broad side, or along the axis in which a mesh is thinnest; z is up, or else y. */
export function broadCamera(outside: Surface, isKidney: boolean, frame = PANEL): Camera {
  if (isKidney) return kidneyCameras(outside, outside, frame)[0];
  const [low, high] = boundingBox(outside.points);
  const sizes = subtract(high, low);
  const thinnest = [1, 2, 0].reduce((best, axis) => (sizes[axis] < 0.99 * sizes[best] ? axis : best));
  const along = (axis: number): Vec3 => [0, 0, 0].with(axis, 1) as Vec3;
  return camerasOn(outside, along(thinnest === 2 ? 1 : 2), along(thinnest === 0 ? 1 : 0), frame)[0];
}

/** The report's pictures and a thumbnail, all of the summary's cut. Each cell has one colour, that of its mean. */
export function drawDisplacement(
  { mesh, frames, arrival }: TwoPhaseSolution,
  summary: TwoPhaseSummary & { displacement: DisplacementSummary },
  cameraFor: (frame?: Frame) => Camera,
): { figures: TwoPhaseFigures; thumbnail: Buffer } {
  const { cut: plane, ports, duration_s, stopTime_s = duration_s } = summary.displacement;
  const cut = cutCells(mesh, plane);
  const painter = (camera: Camera, ground: Colour): ((colourOf: (cell: number) => Colour) => Buffer) => {
    const { triangles } = rasterize(cut, camera);
    const lightAt = (sample: number): number => (triangles[sample] < 0 ? NaN : 1);
    return (colourOf) => paintSamples(camera, (sample) => colourOf(cut.cells[triangles[sample]]), lightAt, ground);
  };
  const camera = cameraFor();
  const paint = painter(camera, PAPER);
  const labels = ports.flatMap(({ name, kind, center_mm }) => {
    const [x, y] = camera.project(center_mm);
    return kind === 'well' ? { text: name, x: Math.round(x), y: Math.round(y) } : [];
  });
  const picture = (
    fields: Float32Array[],
    factor: number,
    [low, high]: [number, number],
  ): ScaledPicture<WallPanel> => ({
    panels: fields.map((values) => ({
      ...viewOf(camera, []),
      image: paint((cell) =>
        Number.isNaN(values[cell]) ? NEVER_REACHED : colourAt((factor * values[cell] - low) / (high - low)),
      ).toString('base64'),
    })),
    range: [low, high],
    isClipped: false,
    isClippedBelow: false,
  });
  const shown = [...new Set(MOMENTS.map((share) => frames[Math.ceil(share * (frames.length - 1))]))];
  const injecting = frames.findLast(({ time }, frame) => frame <= 1 || time <= stopTime_s * (1 + 1e-9))!;
  const units = shownUnits(summary);
  const [[least], [most]] = boundingBox(
    cut.cells.flatMap((cell) => [units.Pa.factor * injecting.pressure[cell], 0, 0]),
  );
  const pressure = picture([injecting.pressure], units.Pa.factor, roundRange(least, most));
  pressure.panels[0].labels = labels;
  return {
    figures: {
      saturation: picture(
        shown.map(({ saturation }) => saturation),
        1,
        [0, 1],
      ),
      times: shown.map(({ time }) => time),
      arrival: picture([arrival], units.s.factor, roundRange(0, units.s.factor * duration_s)),
      pressure,
      pressureTime: injecting.time,
      palette: PALETTE,
    },
    thumbnail: painter(cameraFor(THUMBNAIL), STAGE)((cell) => colourAt(injecting.saturation[cell])),
  };
}
