import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { addScaled, dot, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { EnergyProblem } from '../../algebra/energy-newton.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { cornerCount } from '../../fem/quadratic.ts';
import { pointStride } from '../../fem/quadratic-geometry.ts';
import type { WallCorrector } from './corrector.ts';
import { applyLoad, balance, type Balancing, type NewtonLimits } from './loading.ts';
import type { WallSystem } from './system.ts';

const SERIES_TERMS = 6;
/** Of the residual, relative to the load. What is left is then held with the couples, so the balance is exact. */
const TOLERANCE = 2e-3;
/** The tangent is good to about stress over stiffness, and a solve need be no better. */
const TANGENT_ERROR = 0.03;

/** target = exp(strain) · source, by Horner's rule. All are 3×3, by rows; the last two begin at `at`. */
function stretch(strain: Float64Array, source: Float64Array, target: Float64Array, at: number): void {
  for (let j = at; j < at + 3; j++) {
    const [a, b, c] = [source[j], source[j + 3], source[j + 6]];
    let [x, y, z] = [a, b, c];
    for (let term = SERIES_TERMS; term > 0; term--) {
      const nextX = a + (strain[0] * x + strain[1] * y + strain[2] * z) / term;
      const nextY = b + (strain[3] * x + strain[4] * y + strain[5] * z) / term;
      z = c + (strain[6] * x + strain[7] * y + strain[8] * z) / term;
      x = nextX;
      y = nextY;
    }
    target[j] = x;
    target[j + 3] = y;
    target[j + 6] = z;
  }
}

/**
 * Finds the stretch F₀ whose stress balances the load on the mesh's own shape. Each direction s of Newton's method moves
 * no point, and only strains the material: F₀ ← exp(sym ∇s) F₀. A stiffening law so keeps the stiffness of its loaded state.
 *
 * Bending alone would have to hold every oval or bump of a scanned shape, with stresses many times the true ones. In a real
 * inflation tension takes that over, by resisting rotation, and so it does here, as a couple in proportion to skew ∇s.
 * A round tube or a sphere has none.
 */
class Prestretching implements EnergyProblem, Balancing {
  private readonly corrector: WallCorrector;
  private readonly limits: NewtonLimits;
  private readonly stretches: Float64Array;
  /** F₀ where the last direction was found, and how far along that it is now. */
  private readonly base: Float64Array;
  private length = 0;

  constructor(corrector: WallCorrector, limits: NewtonLimits) {
    this.corrector = corrector;
    this.limits = limits;
    this.stretches = corrector.system.cells.allowPrestretch();
    this.base = this.stretches.slice();
  }

  solve(): SolveResult {
    return balance(this.corrector.system, this, this.limits);
  }

  mark(): () => void {
    const { state } = this.corrector.system;
    const [stretches, pressures] = [this.stretches.slice(), state.slice()];
    return () => {
      this.stretches.set(stretches);
      state.set(pressures);
    };
  }

  residualNorm(): number {
    return this.corrector.residualNorm();
  }

  descent(): number {
    return this.corrector.descent();
  }

  findDirection(forcing: number): SolveResult {
    this.base.set(this.stretches);
    this.length = 0;
    return this.corrector.findDirection(Math.max(forcing, TANGENT_ERROR), 'strain');
  }

  move(length: number): void {
    const { direction, system } = this.corrector;
    const { cells, state, free } = system;
    const { nodes, points, width, spinStiffness } = cells;
    const holding = cells.holding!;
    const { size } = system.problem.mesh;
    const [corners, stride] = [cornerCount(size), pointStride(size)];
    const half = (this.length += length) / 2;
    for (let slot = 3; slot < state.length; slot += 4) state[slot] += length * free[slot] * direction[slot];
    const [slope, strain] = [new Float64Array(9), new Float64Array(9)];
    for (let point = 0; point < corners * cells.count; point++) {
      const cell = Math.floor(point / corners);
      slope.fill(0);
      for (let a = 0, g = stride * point + 1; a < size; a++, g += 3)
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++) slope[3 * i + j] += direction[4 * nodes[width * cell + a] + i] * points[g + j];
      const couple = (length * spinStiffness * points[stride * point]) / 2;
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          strain[3 * i + j] = half * (slope[3 * i + j] + slope[3 * j + i]);
          const skew = couple * (slope[3 * i + j] - slope[3 * j + i]);
          if (skew)
            for (let a = 0; a < size; a++)
              holding[4 * nodes[width * cell + a] + i] -= skew * points[stride * point + 1 + 3 * a + j];
        }
      }
      if (cells.materialOf(cell).law !== 'linear') stretch(strain, this.base, this.stretches, 9 * point);
      else for (let n = 0; n < 9; n++) this.stretches[9 * point + n] = this.base[9 * point + n] + strain[n];
    }
  }
}

/** About half the wall's hoop stress, as the virial theorem gives it: p · (volume of the lumen) / (volume of the wall). */
function spinStiffnessOf({ inner, cells, problem, state }: WallSystem, pressure: Float64Array): number {
  const { points, size } = problem.mesh;
  const forces = new Float64Array(state.length);
  inner.addNormals(forces, 1, pressure);
  const center = inner.nodes.reduce<Vec3>(
    (sum, node) => addScaled(sum, pointAt(points, node), 1 / inner.nodes.length),
    [0, 0, 0],
  );
  // Open ends leave out up to a third of ∮ p x·n = 3 p V.
  const virial = inner.nodes.reduce(
    (sum, node) => sum + dot(subtract(pointAt(points, node), center), pointAt(forces.subarray(4 * node), 0)),
    0,
  );
  const volume = cells.points.reduce((sum, value, i) => (i % pointStride(size) ? sum : sum + value), 0);
  return volume && Math.abs((METRES_PER_MM * virial) / (2.5 * volume));
}

/** Leaves an unloaded wall bearing `pressure`, and any `forces` of the system, with no displacement. */
export function prestress(corrector: WallCorrector, pressure: Float64Array, limits: NewtonLimits = {}): void {
  const { system } = corrector;
  const prestretching = new Prestretching(corrector, { ...limits, tolerance: TOLERANCE });
  system.cells.spinStiffness = spinStiffnessOf(system, pressure);
  applyLoad(corrector, prestretching, pressure, { when: 'while its prestress was found' });
  system.assemble();
  system.residual.forEach((left, slot) => (system.cells.holding![slot] += system.free[slot] * left));
  corrector.linear.invalidate();
}
