import type { EnergyProblem } from '../../algebra/energy-newton.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { cornerCount } from '../../fem/quadratic.ts';
import { pointStride } from '../../fem/quadratic-geometry.ts';
import type { WallCorrector } from './corrector.ts';
import { applyLoad, balance, type Balancing, type NewtonLimits } from './loading.ts';

const SERIES_TERMS = 6;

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
    return this.corrector.findDirection(forcing, 'strain');
  }

  move(length: number): void {
    const { direction, system } = this.corrector;
    const { cells, state, free } = system;
    const { size } = system.problem.mesh;
    const [corners, stride] = [cornerCount(size), pointStride(size)];
    const half = (this.length += length) / 2;
    for (let slot = 3; slot < state.length; slot += 4) state[slot] += length * free[slot] * direction[slot];
    const strain = new Float64Array(9);
    for (let point = 0; point < corners * cells.count; point++) {
      const cell = Math.floor(point / corners);
      strain.fill(0);
      for (let a = 0; a < size; a++) {
        const node = cells.nodes[cells.width * cell + a];
        for (let i = 0; i < 3; i++) {
          for (let j = 0; j < 3; j++) {
            const slope = half * direction[4 * node + i] * cells.points[stride * point + 1 + 3 * a + j];
            strain[3 * i + j] += slope;
            strain[3 * j + i] += slope;
          }
        }
      }
      if (cells.materialOf(cell).law !== 'linear') stretch(strain, this.base, this.stretches, 9 * point);
      else for (let n = 0; n < 9; n++) this.stretches[9 * point + n] = this.base[9 * point + n] + strain[n];
    }
  }
}

/** Leaves an unloaded wall bearing `pressure`, and any `forces` of the system, with no displacement. */
export function prestress(corrector: WallCorrector, pressure: Float64Array, limits: NewtonLimits = {}): void {
  applyLoad(corrector, new Prestretching(corrector, limits), pressure, { when: 'while its prestress was found' });
  if (!corrector.system.isLinear) corrector.linear.invalidate();
}
