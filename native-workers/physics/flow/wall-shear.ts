import type { Patch } from '../../../app/model/mesh.ts';
import type { WallShear } from '../../../app/model/solution.ts';
import { normalize, pointAt } from '../../../app/model/vec3.ts';
import { buildGraph, findEntry, groupByKey, type Graph } from '../../algebra/graph.ts';
import { Boundary } from '../../fem/boundary.ts';
import type { FlowSystem } from './system.ts';

const FILTER_PASSES = 2;

/** The consistent mass matrix with each column divided by its sum: it spreads a nodal force and keeps its total. */
function spreadingMatrix(walls: Boundary): Graph & { values: Float64Array } {
  const { triangles, nodes, areas } = walls;
  const corners = groupByKey(triangles, nodes.length);
  const pattern = buildGraph(nodes.length, nodes.length, (node, add) => {
    for (let i = corners.rowStart[node]; i < corners.rowStart[node + 1]; i++)
      walls.cornersOf(Math.floor(corners.columns[i] / 3)).forEach(add);
  });
  const values = new Float64Array(pattern.columns.length);
  for (let face = 0; face < walls.faceCount; face++) {
    const { area } = walls.geometryOf(face);
    const own = walls.cornersOf(face);
    for (const a of own) for (const b of own) values[findEntry(pattern, a, b)] += area / (a === b ? 6 : 12) / areas[b];
  }
  return { ...pattern, values };
}

/**
 * Wall shear from the reaction: the momentum residual at a wall node is the force that holds it still. That balances
 * forces exactly, where the wall cells' gradient is too low; a filter then takes out its node-to-node noise.
 */
export class WallShearRecovery {
  /** The anatomical wall, on whose nodes results are given. */
  readonly wall: Boundary;
  private readonly system: FlowSystem;
  private readonly walls: Boundary;
  private readonly spreading: Graph & { values: Float64Array };
  private readonly normals: Float64Array;
  /** Each node of `wall` among the nodes of all walls. */
  private readonly places: Int32Array;

  constructor(system: FlowSystem) {
    const { mesh, problem } = system;
    const isWall = ({ kind }: Patch): boolean =>
      kind === 'wall' || (kind === 'interface' && problem.porousWall === true);
    const walls = problem.porousWall ? new Boundary(mesh, ({ kind }) => kind !== 'opening') : system.walls;
    this.system = system;
    this.walls = walls;
    this.wall = new Boundary(mesh, isWall);
    this.spreading = spreadingMatrix(walls);
    this.normals = new Float64Array(3 * walls.nodes.length);
    this.findNormals();
    const onWall = this.wall.flags(mesh.nodeCount);
    this.places = walls.nodes.map((_, i) => i).filter((i) => onWall[walls.nodes[i]]);
  }

  /** Call after the system's walls were deformed. */
  findNormals(): void {
    const { nodes, areaVectors } = this.walls;
    nodes.forEach((_, i) => this.normals.set(normalize(pointAt(areaVectors, i)), 3 * i));
  }

  /** The blood's pull on the wall (Pa), packed x, y, z, from the system's present residual. */
  recover(): Float64Array {
    const { walls } = this;
    const { reactions } = this.system;
    const { rowStart, columns, values } = this.spreading;
    let forces = new Float64Array(3 * walls.nodes.length);
    let spread = new Float64Array(forces.length);
    for (let i = 0; i < walls.nodes.length; i++) {
      for (let axis = 0; axis < 3; axis++) forces[3 * i + axis] = -reactions[4 * walls.nodes[i] + axis];
    }
    this.keepTangential(forces);
    for (let pass = 0; pass < FILTER_PASSES; pass++) {
      for (let i = 0; i < walls.nodes.length; i++) {
        let x = 0,
          y = 0,
          z = 0;
        for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
          const from = 3 * columns[entry];
          x += values[entry] * forces[from];
          y += values[entry] * forces[from + 1];
          z += values[entry] * forces[from + 2];
        }
        spread[3 * i] = x;
        spread[3 * i + 1] = y;
        spread[3 * i + 2] = z;
      }
      [forces, spread] = [spread, forces];
    }
    this.keepTangential(forces);
    const shear = new Float64Array(3 * this.places.length);
    this.places.forEach((place, i) => {
      for (let axis = 0; axis < 3; axis++) shear[3 * i + axis] = forces[3 * place + axis] / walls.areas[place];
    });
    return shear;
  }

  private keepTangential(vectors: Float64Array): void {
    const { normals } = this;
    for (let at = 0; at < vectors.length; at += 3) {
      const outward = vectors[at] * normals[at] + vectors[at + 1] * normals[at + 1] + vectors[at + 2] * normals[at + 2];
      for (let axis = 0; axis < 3; axis++) vectors[at + axis] -= outward * normals[at + axis];
    }
  }
}

/** The means of wall shear over one cycle of evenly spaced steps. */
export class CycleShear implements WallShear {
  readonly wall: WallShear['wall'];
  readonly meanVector: Float64Array;
  readonly meanMagnitude: Float64Array;
  atPeakInflow: Float64Array;
  private readonly steps: number;
  private peakInflow = -Infinity;

  constructor({ points, triangles }: Boundary, steps: number) {
    this.wall = { points, triangles };
    this.steps = steps;
    this.meanVector = new Float64Array(points.length);
    this.meanMagnitude = new Float64Array(points.length / 3);
    this.atPeakInflow = this.meanVector;
  }

  add(shear: Float64Array, inflow: number): void {
    for (let i = 0; i < shear.length; i++) this.meanVector[i] += shear[i] / this.steps;
    for (let i = 0; i < this.meanMagnitude.length; i++) {
      this.meanMagnitude[i] +=
        Math.sqrt(shear[3 * i] ** 2 + shear[3 * i + 1] ** 2 + shear[3 * i + 2] ** 2) / this.steps;
    }
    if (inflow > this.peakInflow) [this.peakInflow, this.atPeakInflow] = [inflow, shear];
  }
}
