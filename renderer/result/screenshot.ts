import { RESEARCH_NOTICE } from '../../app/model/indices.ts';
import { colourStops } from '../viewers/colour-map.ts';
import { BACKGROUND, type Scene } from '../viewers/scene.ts';
import type { SceneLabel } from '../viewers/SurfaceView.tsx';
import { ticksOf, titleOf, type Scale } from './scale.ts';

export interface Shot {
  scene: Scene;
  labels: SceneLabel[];
  caption: string;
}

/** In CSS pixels. */
const [LEGEND_WIDTH, BAR_HEIGHT, LINE, INSET] = [160, 240, 26, 12];
const RAISED = [56, 42];
const INK = '#dee2e6';

function drawLegend(pen: CanvasRenderingContext2D, scale: Scale, left: number, top: number): void {
  pen.fillText(titleOf(scale.field, scale.shownIn), left, top - LINE, LEGEND_WIDTH - 2 * INSET);
  ticksOf(scale).forEach((tick, place, all) =>
    pen.fillText(tick, left + 26, top + (BAR_HEIGHT * place) / (all.length - 1)),
  );
  const gradient = pen.createLinearGradient(0, top + BAR_HEIGHT, 0, top);
  colourStops(scale.map).forEach((colour, stop, all) => gradient.addColorStop(stop / (all.length - 1), colour));
  pen.fillStyle = gradient;
  pen.fillRect(left, top, 18, BAR_HEIGHT);
}

function drawLabel(
  pen: CanvasRenderingContext2D,
  { text, emphasis, isRaised }: SceneLabel,
  x: number,
  y: number,
): void {
  const width = pen.measureText(text).width + 10;
  const [left, bottom] = isRaised ? [x + RAISED[0], y - RAISED[1]] : [x - width / 2, y + 10];
  pen.fillStyle = pen.strokeStyle = emphasis ? '#ffd166' : 'white';
  if (isRaised) pen.stroke(new Path2D(`M${x} ${y}L${left} ${bottom}`));
  pen.fillRect(left, bottom - 20, width, 20);
  pen.fillStyle = 'black';
  pen.fillText(text, left + 5, bottom - 10);
}

/** Saves the pictures side by side as a PNG file, with their labels, any legend, and the notes beneath. */
export function saveScreenshot(
  shots: Shot[],
  scale: Scale | undefined,
  notes: (string | undefined)[],
  name: string,
): void {
  const pictures = shots.map(({ scene }) => scene.snapshot());
  const [width, height] = [pictures[0].width, pictures[0].height].map((pixels) => pixels / devicePixelRatio);
  const canvas = document.createElement('canvas');
  canvas.width = (shots.length * width + LEGEND_WIDTH) * devicePixelRatio;
  canvas.height = (height + 3 * LINE) * devicePixelRatio;
  const pen = canvas.getContext('2d')!;
  pen.fillStyle = `rgb(${BACKGROUND.map((channel) => 255 * channel).join(' ')})`;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: '13px system-ui, sans-serif', textBaseline: 'middle' });
  shots.forEach(({ scene, labels, caption }, pane) => {
    pen.drawImage(pictures[pane], pane * width, LINE, width, height);
    for (const label of labels) {
      const [x, y] = scene.project(label.position);
      if (x > 0 && x < 1 && y > 0 && y < 1) drawLabel(pen, label, (pane + x) * width, LINE + y * height);
    }
    pen.fillStyle = INK;
    pen.fillText(caption, pane * width + INSET, 0.6 * LINE, width - 2 * INSET);
  });
  [`${notes.filter(Boolean).join('. ')}.`, RESEARCH_NOTICE].forEach((text, row) =>
    pen.fillText(text, INSET, height + (1.5 + row) * LINE, shots.length * width),
  );
  if (scale) drawLegend(pen, scale, shots.length * width + INSET, height - BAR_HEIGHT);
  const link = Object.assign(document.createElement('a'), {
    download: `hemodesk-${name}.png`,
    href: canvas.toDataURL(),
  });
  link.click();
}
