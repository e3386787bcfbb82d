import type { TetMesh } from '../../../app/model/mesh.ts';
import type { Fluids, Port } from '../../../app/model/two-phase.ts';

/** One fluid displacing another in a rigid porous solid (SI). The boundary is sealed but for its ports. */
export interface TwoPhaseProblem<AnyPort = Port> {
  mesh: TetMesh;
  degree: 1 | 2;
  fluids: Fluids;
  /** By cell. */
  porosity: Float64Array;
  /** Six a cell (m²): xx, yy, zz, xy, xz, yz. */
  permeability: Float64Array;
  /** One at least gives a pressure. Pressures leave out the resident fluid's weight. */
  ports: AnyPort[];
  /** σ in the penalty σ m (m + 2) |face| / |cell|. */
  penalty?: number;
}
