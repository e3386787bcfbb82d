import type { Check } from '../../../app/model/check.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { cornerCount } from '../../fem/quadratic.ts';
import { cellCenter, pointStride } from '../../fem/quadratic-geometry.ts';
import type { WallCorrector } from './corrector.ts';
import type { WallSystem } from './system.ts';

/** The greatest ‖∇u‖, a strain or an angle, that the linear law serves, and beyond which no artery is likely to go. */
const [MOST_LINEAR, MOST_FINITE] = [0.15, 0.6];
/** The share of the wall that may exceed those. */
const TOLERATED_SHARE = 0.02;

/** Whether a displacement, packed x, y, z, is within what the wall's laws describe. */
export function deformationCheck({ cells, problem }: WallSystem, displacement: Float32Array): Check {
  const { size } = problem.mesh;
  const stride = cornerCount(size) * pointStride(size);
  let [volume, beyond, worst, worstCell] = [0, 0, 0, 0];
  for (let cell = 0; cell < cells.count; cell++) {
    let square = 0;
    for (let n = 0; n < 9; n++) {
      let slope = 0;
      for (let a = 0; a < size; a++)
        slope +=
          displacement[3 * cells.nodes[cells.width * cell + a] + (n % 3)] *
          cells.points[stride * cell + 1 + 3 * a + Math.floor(n / 3)];
      square += slope * slope;
    }
    const excess = Math.sqrt(square / 2) / (cells.materialOf(cell).law === 'linear' ? MOST_LINEAR : MOST_FINITE);
    volume += cells.points[stride * cell];
    if (excess > 1) beyond += cells.points[stride * cell];
    if (excess > worst) [worst, worstCell] = [excess, cell];
  }
  const name = 'wall-deformation';
  if (beyond <= TOLERATED_SHARE * volume)
    return { name, level: 'ok', message: 'The wall deforms within the range of its law.' };
  const where = `${Math.round((100 * beyond) / volume)} % of the wall, most at ${describePoint(cellCenter(problem.mesh, worstCell))},`;
  const message =
    cells.materialOf(worstCell).law === 'linear'
      ? `${where} stretches or turns too far for the linear law, so its displacement is not reliable. Choose another wall.material.`
      : `${where} stretches or turns far more than a living artery does. Check the thickness and the material, or add wall.prestress or wall.support.`;
  return { name, level: 'warning', message };
}

/** Newton's method can end on a balance that the least push would upset. That shows as negative pivots. */
export function stabilityChecks(corrector: WallCorrector): Check[] {
  const modes = corrector.unstableModes();
  if (modes === undefined) return [];
  const message = modes
    ? 'At full load the wall is in an unstable balance: it would buckle into another shape, with other stresses. Add wall.support, or check the thickness and the material.'
    : 'At full load the wall is in a stable balance.';
  return [{ name: 'wall-stability', level: modes ? 'warning' : 'ok', message }];
}
