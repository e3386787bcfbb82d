import type { VesselTree } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import type { StressFigures } from '../../app/model/report-figures.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallSolution } from '../../app/model/wall-solution.ts';
import { drawStress } from '../indices/stress-pictures.ts';
import { cutWall, type WallCut } from '../indices/wall-cut.ts';
import { sampleVolumes } from '../indices/wall-solid.ts';
import type { Findings, Run } from './study.ts';
import { summarizeWall } from './summarize-wall.ts';
import { writeWallFiles, type FlowOnWall } from './wall-files.ts';
import { placeSections } from './wall-sections.ts';

/** A wall, and the anatomy that it was grown on. */
export interface WallInPlace {
  mesh: WallMesh;
  capThicknesses: number[];
  /** Without centerlines, sections are normal to `axis`. */
  tree: VesselTree | { axis: Vec3 };
  aneurysms: Aneurysm[];
}

/** Sets `wallMechanics` and writes the wall's files. Without a solution they hold only its shape. */
export function publishWall(
  { theCase, results }: Run,
  findings: Findings,
  { mesh, capThicknesses, tree, aneurysms }: WallInPlace,
  solution?: WallSolution,
  flow?: FlowOnWall,
): WallCut[] {
  const measured = { mesh, capThicknesses, volumes: sampleVolumes(mesh), sacCount: aneurysms.length };
  const measures = summarizeWall(measured, theCase.wall!, solution);
  const sections = placeSections(measured, measures, tree, aneurysms);
  findings.wallMechanics = { ...measures, sections };
  const cuts = sections.map((section) => cutWall(mesh, section, solution));
  writeWallFiles(results, mesh, cuts, solution, flow);
  return cuts;
}

/** All that a solved wall adds to a run: its summary, checks, assumptions, files and pictures. */
export function publishSolvedWall(
  run: Run,
  findings: Findings,
  wall: WallInPlace,
  solution: WallSolution,
  flow?: FlowOnWall,
): StressFigures {
  const cuts = publishWall(run, findings, wall, solution, flow);
  findings.checks.push(...solution.checks);
  findings.assumptions.push(...solution.assumptions);
  const anatomy = { openings: findings.openings, aneurysms: wall.aneurysms };
  const { figures, thumbnail } = drawStress(wall.mesh, solution.frames[solution.peakFrame], cuts, anatomy);
  run.results.write('thumbnail.png', thumbnail);
  return figures;
}
