import { FLUID, type FsiMesh } from '../../../app/model/fsi-mesh.ts';
import { regionOf } from './tags.ts';
import { ringedTubeMesh } from './tube.ts';

/** Calandrini's sizes (mm). */
const [INLET_RADIUS, OUTLET_RADIUS, SAC_RADIUS, WALL, SAC_WALL] = [12.5, 9, 30, 1.5, 1];
/** Ours: the sac is a cos² bulge, and the clot's thickness a parabola. Both end between cells. */
const [LENGTH, SAC_LENGTH, CLOT_LENGTH, CLOT] = [160, 120, 80, 12];

function radiiAt(z: number): number[] {
  const offset = Math.abs(2 * z - LENGTH);
  const bulge = Math.cos((Math.PI / 2) * Math.min(1, offset / SAC_LENGTH)) ** 2;
  const healthy = INLET_RADIUS + ((OUTLET_RADIUS - INLET_RADIUS) * z) / LENGTH;
  const inner = healthy + bulge * (SAC_RADIUS - SAC_WALL - healthy);
  const clot = CLOT * Math.max(0, 1 - (offset / CLOT_LENGTH) ** 2);
  return [inner - clot, inner, inner + WALL + bulge * (SAC_WALL - WALL)];
}

/** The share of the lumen's radius within its inner ring of cells, if it has two. */
const CORE = 0.6;

/** A fusiform aneurysm along z, lined with clot. The `coarsest` mesh is for refining; the other can be solved as it is. */
export function aorticAneurysmMesh(coarsest = true): FsiMesh {
  const regions = [FLUID, regionOf('clot'), regionOf('media')];
  if (coarsest) return ringedTubeMesh({ length: LENGTH, around: 6, along: 8, regions, radiiAt });
  const withCore = (z: number): number[] => [CORE * radiiAt(z)[0], ...radiiAt(z)];
  return ringedTubeMesh({ length: LENGTH, around: 8, along: 16, regions: [FLUID, ...regions], radiiAt: withCore });
}
