import {
  addScaled,
  distance,
  dot,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../app/model/vec3.ts';
import { areaVector, triangleCenter } from '../geometry/measure.ts';
import { connectedPieces, nextHalfEdge, triangleOf } from '../geometry/topology.ts';
import type { SoundMesh } from './mesh-boundary.ts';

const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);
const SHARP_EDGE = cosine(35);
const RIM_CORNER = cosine(70);
const FLAT = 0.97;
const DOMED = 0.7;

/** Some faces of an imported mesh's boundary, measured. */
export interface Region {
  faces: number[];
  area: number;
  center: Vec3;
  normal: Vec3;
  /** Area seen along the normal over true area: 1 for a plane. */
  flatness: number;
  /** The edges (3 · face + corner) that lead out of the region. */
  border: number[];
  /** Mesh points anticlockwise about the normal; empty unless the border is one loop. */
  rim: number[];
}

const faceNormal = (mesh: SoundMesh, face: number): Vec3 => normalize(areaVector(mesh, face));

export function measureRegion(mesh: SoundMesh, faces: number[]): Region {
  const members = new Set(faces);
  const border: number[] = [];
  let area = 0;
  let moment: Vec3 = [0, 0, 0];
  let sum: Vec3 = [0, 0, 0];
  for (const face of faces) {
    const vector = areaVector(mesh, face);
    area += norm(vector);
    sum = addScaled(sum, vector, 1);
    moment = addScaled(moment, triangleCenter(mesh, face), norm(vector));
    for (let edge = 3 * face; edge < 3 * face + 3; edge++) {
      if (!members.has(triangleOf(mesh.twins[edge]))) border.push(edge);
    }
  }
  const center = scale(moment, 1 / area);
  return { faces, area, center, normal: normalize(sum), flatness: norm(sum) / area, border, rim: rimOf(mesh, border) };
}

function rimOf(mesh: SoundMesh, border: number[]): number[] {
  const next = new Map(border.map((edge) => [mesh.triangles[edge], mesh.triangles[nextHalfEdge(edge)]]));
  if (border.length === 0 || next.size < border.length) return [];
  const rim = [mesh.triangles[border[0]]];
  for (let point = next.get(rim[0])!; point !== rim[0]; point = next.get(point)!) rim.push(point);
  return rim.length === border.length ? rim : [];
}

/** Splits faces into regions that hang together by edges, or by those edges that `joins` accepts. */
export function splitRegions(mesh: SoundMesh, faces: number[], joins?: (edge: number) => boolean): Region[] {
  const members = new Set(faces);
  const { labels } = connectedPieces(
    mesh.twins,
    (edge) => members.has(triangleOf(edge)) && members.has(triangleOf(mesh.twins[edge])) && (joins?.(edge) ?? true),
  );
  return [...Map.groupBy(faces, (face) => labels[face]).values()].map((piece) => measureRegion(mesh, piece));
}

/** The roughly plane pieces among `faces` that are set off from their surroundings by a sharp outer edge. */
export function findFacets(mesh: SoundMesh, faces: number[]): Region[] {
  const isSmooth = (edge: number): boolean =>
    dot(faceNormal(mesh, triangleOf(edge)), faceNormal(mesh, triangleOf(mesh.twins[edge]))) > SHARP_EDGE;
  return splitRegions(mesh, faces, isSmooth).filter(
    (region) => region.faces.length >= 4 && region.flatness > DOMED && hasSharpRim(mesh, region),
  );
}

export const isFlat = (region: Region): boolean => region.flatness > FLAT;

/** Whether the boundary turns sharply back, behind the region's plane, along nearly all of its border. */
function hasSharpRim(mesh: SoundMesh, { border, normal }: Region): boolean {
  const sharp = border.filter((edge) => {
    const beyond = triangleOf(mesh.twins[edge]);
    const isBehind =
      dot(subtract(triangleCenter(mesh, beyond), pointAt(mesh.points, mesh.triangles[edge])), normal) < 0;
    return isBehind && dot(faceNormal(mesh, beyond), normal) < SHARP_EDGE;
  });
  return sharp.length >= 0.85 * border.length;
}

/**
 * A flat disc with a sharp rim ends a vessel. The sides of a duct are such discs too, so one with corners counts only
 * if its piece of the mesh reaches further behind it than it is wide.
 */
export function isVesselEnd(mesh: SoundMesh, region: Region): boolean {
  if (!isFlat(region) || region.rim.length === 0 || !hasSharpRim(mesh, region)) return false;
  const rim = region.rim.map((point) => pointAt(mesh.points, point));
  const directions = rim.map((point, i) => normalize(subtract(rim[(i + 1) % rim.length], point)));
  if (directions.filter((direction, i) => dot(direction, directions.at(i - 1)!) < RIM_CORNER).length < 3) return true;
  const width = 2 * rim.reduce((most, point) => Math.max(most, distance(point, region.center)), 0);
  const { labels } = connectedPieces(mesh.twins);
  return mesh.triangles.some(
    (point, edge) =>
      labels[triangleOf(edge)] === labels[region.faces[0]] &&
      dot(subtract(region.center, pointAt(mesh.points, point)), region.normal) > width,
  );
}

/** Distance from a point to the nearest face centre of a region. */
export const distanceToRegion = (mesh: SoundMesh, { faces }: Region, point: Vec3): number =>
  faces.reduce((least, face) => Math.min(least, distance(triangleCenter(mesh, face), point)), Infinity);
