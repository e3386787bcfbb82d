// The cells hold ∇p·v + μ ∇u : ∇v. These terms turn that into a form whose natural condition is a traction.
import type { Boundary, FaceGeometry } from '../../fem/boundary.ts';
import type { AddTerm } from '../../fem/linear-terms.ts';

export interface Face extends FaceGeometry {
  /** In the mesh's numbering. */
  nodes: number[];
}

export const facesOf = (boundary: Boundary): Face[] =>
  Array.from({ length: boundary.faceCount }, (_, face) => ({
    ...boundary.geometryOf(face),
    nodes: boundary.cornersOf(face).map((corner) => boundary.nodes[corner]),
  }));

/** Visits each pair of a face's nodes with ∫ N_row N_column. */
export function forEachMass({ nodes, area }: Face, visit: (row: number, column: number, mass: number) => void): void {
  for (const row of nodes) for (const column of nodes) visit(row, column, area / (row === column ? 6 : 12));
}

/** −∫ p n·v, which turns the cells' ∇p·v into the usual −p ∇·v. */
export function addPressureTraction(face: Face, add: AddTerm): void {
  forEachMass(face, (row, column, mass) => {
    for (let i = 0; i < 3; i++) add(4 * row + i, 4 * column + 3, -mass * face.normal[i]);
  });
}

/** ∫ viscosity (∇uᵀn)·v. By continuity ∇uᵀn = ∇ₛ(u·n) − n ∇ₛ·u, so it needs only the face's own nodes. */
export function addTransposedStress({ nodes, area, normal, gradients }: Face, viscosity: number, add: AddTerm): void {
  for (const row of nodes) {
    gradients.forEach((gradient, corner) => {
      for (let entry = 0; entry < 9; entry++) {
        const i = entry % 3;
        const j = (entry - i) / 3;
        add(
          4 * row + i,
          4 * nodes[corner] + j,
          (viscosity * area * (gradient[i] * normal[j] - normal[i] * gradient[j])) / 3,
        );
      }
    });
  }
}
