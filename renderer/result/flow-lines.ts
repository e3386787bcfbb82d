import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { arrayAt, FLOW_FIELDS } from '../../app/model/review.ts';
import { addScaled, cross, dot, norm, normalize, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import { addValues, movedPoints, polyLines, representatives, spacingFor, valuesOf } from '../viewers/poly-data.ts';
import type { Layer } from '../viewers/layer.ts';

const ARROWS = 220;
/** Flow within the plane that is slower than this share of the greatest speed never gets a full-length arrow. */
const LEAST_REFERENCE = 0.1;

/** A worker's streamlines, parted by frame. Each part has arrays named as a cut's are. */
export function linesByFrame(all: vtkPolyData): Map<number, vtkPolyData> {
  const [frames, cells] = [valuesOf(all, 'Frame'), all.getLines().getData()];
  const starts: number[] = [];
  for (let at = 0; at < cells.length; at += cells[at] + 1) starts.push(at);
  const parts = [...Map.groupBy(starts, (at) => frames[cells[at + 1]])].map(([frame, own]) => {
    const [first, end] = [frames.indexOf(frame), frames.lastIndexOf(frame) + 1];
    const lines = own.flatMap((at) => [
      cells[at],
      ...cells.slice(at + 1, at + 1 + cells[at]).map((point) => point - first),
    ]);
    const part = polyLines(
      all
        .getPoints()
        .getData()
        .slice(3 * first, 3 * end) as Float32Array,
      lines,
    );
    for (const field of FLOW_FIELDS) addValues(part, arrayAt(field, frame), valuesOf(all, field).slice(first, end));
    return [frame, part] as const;
  });
  return new Map(parts);
}

/** Arrows of the velocity within a cut, evenly spread over it. */
export class Arrows {
  /** The greatest such speed of the cycle (m/s). */
  readonly reference: number;
  private readonly cut: vtkPolyData;
  private readonly normal: Vec3;
  private readonly spacing: number;
  private readonly roots: number[];

  constructor(cut: vtkPolyData, normal: Vec3, frames: number) {
    this.cut = cut;
    this.normal = normalize(normal);
    this.spacing = spacingFor(cut, ARROWS);
    this.roots = [...new Set(representatives(cut.getPoints().getData(), this.spacing))];
    const greatest = Array.from({ length: frames }, (_, frame) => {
      const speeds = valuesOf(cut, arrayAt('Speed', frame));
      return Math.max(...this.within(frame).map(norm), ...this.roots.map((root) => LEAST_REFERENCE * speeds[root]));
    });
    this.reference = Math.max(0, ...greatest);
  }

  /** An arrow for the speed `reference` is twice as long as the arrows are apart. Each is drawn on both sides of the cut, `lift` such spacings off it. */
  at(frame: number, reference: number, lift: number, exaggeration = 1): vtkPolyData {
    const { cut, normal, spacing, roots } = this;
    const places = movedPoints(cut, valuesOf(cut, arrayAt('Displacement', frame)), exaggeration);
    const points = this.within(frame).flatMap((velocity, arrow) => {
      const shaft = scale(velocity, (2 * spacing) / (reference || 1));
      return [-lift, lift].flatMap((height) => {
        const middle = addScaled(pointAt(places, roots[arrow]), normal, height * spacing);
        const tip = addScaled(middle, shaft, 0.5);
        const barb = (side: number): Vec3 => addScaled(addScaled(tip, shaft, -0.3), cross(normal, shaft), side * 0.14);
        return [addScaled(middle, shaft, -0.5), tip, barb(-1), barb(1)].flat();
      });
    });
    const lines = Array.from({ length: points.length / 12 }, (_, arrow) => 4 * arrow).flatMap((tail) => [
      ...[2, tail, tail + 1],
      ...[3, tail + 2, tail + 1, tail + 3],
    ]);
    return polyLines(Float32Array.from(points), lines);
  }

  /** White on a black rim shows on every colour. */
  layers(frame: number, reference: number, exaggeration = 1): Layer[] {
    return [
      { data: this.at(frame, reference, 0.04, exaggeration), colour: [0, 0, 0], isFlat: true, lineWidth: 2.5 },
      { data: this.at(frame, reference, 0.12, exaggeration), colour: [1, 1, 1], isFlat: true },
    ];
  }

  private within(frame: number): Vec3[] {
    const velocities = valuesOf(this.cut, arrayAt('Velocity', frame));
    return this.roots
      .map((root) => pointAt(velocities, root))
      .map((velocity) => addScaled(velocity, this.normal, -dot(velocity, this.normal)));
  }
}
