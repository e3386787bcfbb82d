// A wall's surface and its sections as things to draw. Points are mm, and their arrays SI.
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { MechanicsField } from '../../app/model/review-wall.ts';
import type { Camera } from '../../app/model/review.ts';
import type { WallSectionSummary } from '../../app/model/summary-wall.ts';
import {
  addScaled,
  distance,
  dot,
  norm,
  perpendicularPair,
  pointAt,
  subtract,
  type Vec3,
} from '../../app/model/vec3.ts';
import { addValues, boxOf, grouped, lengthsOf, movedPoints, valuesOf } from '../viewers/poly-data.ts';

/** From this many of its diagonals away, a section fits the camera. */
const FITTING_DISTANCE = 1.9;

/** A value a point, or none if the data lacks the field. */
export function fieldValues(data: vtkPolyData, field: MechanicsField): Float32Array {
  const values = valuesOf(data, field);
  return field === 'Displacement' ? lengthsOf(values) : values;
}

/** The points of a shape, moved by a frame's displacement times a factor. */
export function displaced(shape: vtkPolyData, frame: vtkPolyData, factor: number): Float32Array {
  return movedPoints(shape, valuesOf(frame, 'Displacement'), factor);
}

export function nearestPoint(shape: vtkPolyData, place: Vec3): number {
  const points = shape.getPoints().getData();
  let nearest = { point: 0, gap: Infinity };
  for (let point = 0; 3 * point < points.length; point++) {
    const gap = distance(pointAt(points, point), place);
    if (gap < nearest.gap) nearest = { point, gap };
  }
  return nearest.point;
}

/** A copy with only the points that its triangles use. */
function compacted(data: vtkPolyData): vtkPolyData {
  const places = new Map<number, number>();
  const polys = Uint32Array.from(data.getPolys().getData(), (point, at) =>
    at % 4 === 0 ? point : (places.get(point) ?? places.set(point, places.size).size - 1),
  );
  const kept = [...places.keys()];
  const picked = (values: ArrayLike<number>, size: number): Float32Array =>
    new Float32Array(size * kept.length).map((_, at) => values[size * kept[Math.floor(at / size)] + (at % size)]);
  const copy = vtkPolyData.newInstance();
  copy.getPoints().setData(picked(data.getPoints().getData(), 3), 3);
  copy.getPolys().setData(polys);
  for (const array of data.getPointData().getArrays()) {
    const size = array.getNumberOfComponents();
    addValues(copy, array.getName(), picked(array.getData(), size), size);
  }
  return copy;
}

export interface WallSection {
  name: string;
  data: vtkPolyData;
  /** Looks straight at it. */
  camera: Camera;
  /** Whether a place lies on it, or nearly. */
  holds: (place: Vec3) => boolean;
}

/** As a share of a section's diagonal. */
const NEARLY = 0.03;

/** The cuts of wall-section.vtp. */
export function sectionsOf(cuts: vtkPolyData, listed: WallSectionSummary[]): WallSection[] {
  const numbers = valuesOf(cuts, 'Section');
  return [...grouped(cuts, ([corner]) => numbers[corner])].map(([section, part]) => {
    const { through, number, at_mm, normal } = listed[section - 1];
    const data = compacted(part);
    const { center, size } = boxOf(data);
    const reach = norm(size);
    return {
      name: through === 'wall' ? 'Across the vessel' : `Through ${through} ${number}`,
      data,
      camera: {
        position: addScaled(center, normal, FITTING_DISTANCE * reach),
        focalPoint: center,
        up: perpendicularPair(normal)[0],
      },
      holds: (place) =>
        Math.abs(dot(subtract(place, at_mm), normal)) < NEARLY * reach && distance(place, center) < reach / 2,
    };
  });
}
