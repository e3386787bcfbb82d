import { addScaled, cross, dot, pointAt, scale, subtract } from '../../../app/model/vec3.ts';
import { viscosityAt } from './problem.ts';

export const TIME_STEP = 0.005;
const AXES = [0, 1, 2];
const sum = (range, term) => range.reduce((total, index) => total + term(index), 0);

/** The weak form written out, with the rule of degree two, on tetrahedra or triangles. */
export function residualTwin({ mesh, state, history, rateFactor, problem: { blood, stokes, projection } }) {
  const residual = new Float64Array(state.length);
  const rho = blood.density;
  const size = new Set(mesh.tets.subarray(0, 4)).size;
  const CORNERS = [0, 1, 2, 3].slice(0, size);
  const [near, far] = size === 3 ? [2 / 3, 1 / 6] : [(5 + 3 * Math.sqrt(5)) / 20, (5 - Math.sqrt(5)) / 20];
  for (let tet = 0; tet < mesh.tets.length; tet += 4) {
    const nodes = [...mesh.tets.subarray(tet, tet + size)];
    const x = nodes.map((node) => scale(pointAt(mesh.points, node), 1e-3));
    const base = cross(subtract(x[1], x[0]), subtract(x[2], x[0]));
    const volume = size === 3 ? Math.hypot(...base) / 2 : dot(base, subtract(x[3], x[0])) / 6;
    const g = CORNERS.map((a) => {
      const [p, q, r = addScaled(p, [0, 0, 1], 1)] = x.toSpliced(a, 1);
      const normal = cross(subtract(q, p), subtract(r, p));
      return scale(normal, 1 / dot(normal, subtract(x[a], p)));
    });
    const gradient = [...AXES, 3].map((i) => AXES.map((j) => sum(CORNERS, (a) => g[a][j] * state[4 * nodes[a] + i])));
    const valueAt = (field, shape) => AXES.map((i) => sum(CORNERS, (a) => shape[a] * field[4 * nodes[a] + i]));
    const carrierAt = (shape) => scale(valueAt(state, shape), stokes ? 0 : 1);
    const strongAt = (shape) =>
      AXES.map(
        (i) =>
          rho *
            (rateFactor * valueAt(state, shape)[i] + valueAt(history, shape)[i] + dot(carrierAt(shape), gradient[i])) +
          gradient[3][i],
      );
    const center = CORNERS.map(() => 1 / size);
    const [u, strong] = [carrierAt(center), strongAt(center)];
    const metric = AXES.map((i) => AXES.map((j) => 2 * sum(CORNERS, (a) => g[a][i] * g[a][j])));
    const viscous = 36 * (blood.viscosity / rho) ** 2 * sum(AXES, (i) => dot(metric[i], metric[i]));
    const tau = (4 / TIME_STEP ** 2 + sum(AXES, (i) => u[i] * dot(metric[i], u)) + viscous) ** -0.5;
    const kappa = rho / (8 * tau * sum(AXES, (i) => metric[i][i]));
    const divergence = sum(AXES, (i) => gradient[i][i]);
    const mu = viscosityAt(
      blood,
      Math.sqrt(sum(AXES, (i) => sum(AXES, (j) => (gradient[i][j] + gradient[j][i]) ** 2)) / 2),
    );
    const rule = CORNERS.map((point) => CORNERS.map((a) => (a === point ? near : far)));
    const strongs = rule.map(strongAt);
    const pressureAt = (shape) => sum(CORNERS, (a) => shape[a] * state[4 * nodes[a] + 3]);
    for (const a of CORNERS) {
      for (const i of AXES) {
        const stress = sum(AXES, (j) => (mu * gradient[i][j] + (mu - blood.viscosity) * gradient[j][i]) * g[a][j]);
        const galerkin = sum(CORNERS, (point) => (rule[point][a] * strongs[point][i]) / size);
        residual[4 * nodes[a] + i] +=
          volume * (galerkin + stress + tau * dot(u, g[a]) * strong[i] + kappa * divergence * g[a][i]);
      }
      const excess = sum(CORNERS, (point) => (rule[point][a] * (pressureAt(rule[point]) - pressureAt(center))) / size);
      const leak = projection ? (0.035 / blood.viscosity) * excess : (tau / rho) * dot(g[a], strong);
      residual[4 * nodes[a] + 3] += volume * (divergence / size + leak);
    }
  }
  return residual;
}
