import type { Material } from '../../app/model/case-materials.ts';
import { scale } from '../../app/model/vec3.ts';
import { Pool } from '../parallel/pool.ts';
import { WallSystem } from '../physics/wall/system.ts';
import { solidTube } from './solid-tube.ts';

const ELASTIC = { youngModulus: 1e6, poissonRatio: 0.4 };
const MATRIX = { c1: 17.5e3, epsilon1: 499.8e3, epsilon2: 2.4 };

export const EVERY_LAW: Record<string, Material> = {
  linear: { law: 'linear', ...ELASTIC },
  'linear, incompressible': { law: 'linear', ...ELASTIC, poissonRatio: 0.5 },
  'Saint Venant-Kirchhoff': { law: 'saint-venant-kirchhoff', ...ELASTIC },
  'neo-Hookean': { law: 'neo-hookean', ...ELASTIC },
  'Mooney-Rivlin': { law: 'mooney-rivlin', ...ELASTIC, secondShare: 0.4 },
  'Mooney-Rivlin, nearly incompressible': { law: 'mooney-rivlin', ...ELASTIC, poissonRatio: 0.49, secondShare: 0.4 },
  'fibre-reinforced': { law: 'fibre-reinforced', ...MATRIX, alpha1: 30001.9e3, alpha2: 5.1, fibreAngle: 35 },
  lipid: { law: 'lipid', ...MATRIX },
  calcification: { law: 'calcification', beta1: 80e3, eta1: 250e3, delta1: 2000e3 },
};

/** In [−½, ½), with no pattern that a mesh shares. */
const scatter = (index: number, seed: number): number => ((Math.sin(12.9898 * index + seed) * 43758.5453) % 1) / 2;

/**
 * ‖J·s − (F(x + εs) − F(x − εs)) / 2ε‖ / ‖J·s‖ at a rough, widened state, with every term at work: an uneven follower
 * pressure, oblique supports, springs, inertia, memory and a prestretch.
 */
export function tangentError(material: Material): Promise<number> {
  const tube = solidTube({ inner: 2, outer: 3, length: 2, cells: [1, 6, 2] }, material);
  return Pool.with(1, 'double', (pool) => {
    const system = new WallSystem(pool, { ...tube, load: 'follower', support: 1e7 });
    const { space, state, free, residual, matrix, pressure } = system;
    const stretches = system.cells.allowPrestretch();
    stretches.forEach((_, i) => (stretches[i] += 0.05 * scatter(i, 1)));
    system.cells.holding!.fill(0);
    pressure.forEach((_, node) => (pressure[node] = 1e5 * (1 + scatter(node, 2))));
    system.inertia = { factor: 1e8, history: space.createState() };
    system.memory = { factor: 1.2, history: space.createState() };
    const sizeOf = (slot: number): number => free[slot] * (slot % 4 === 3 ? 1e5 : 3e-5);
    state.forEach(
      (_, slot) => (state[slot] = sizeOf(slot) * scatter(slot, 3) + 2e-4 * (tube.radialAt(slot >> 2)[slot % 4] ?? 0)),
    );
    const [direction, product] = [space.create(), space.create()];
    direction.forEach((_, slot) => (direction[slot] = sizeOf(slot) * scatter(slot, 4)));
    for (const { node, directions } of tube.supports)
      direction.set(scale(directions[0], 3e-5 * scatter(node, 5)), 4 * node);
    system.assemble('newton');
    matrix.apply(direction, product);
    const size = space.norm(product);
    const step = 1e-4;
    for (const [move, sign] of [
      [step, -1],
      [-2 * step, 1],
    ]) {
      space.addToState(move, free, direction, state);
      system.assemble();
      residual.forEach((value, slot) => (product[slot] += (sign * free[slot] * value) / (2 * step)));
    }
    return space.norm(product) / size;
  });
}
