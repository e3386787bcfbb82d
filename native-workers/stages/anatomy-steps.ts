import { basename } from 'node:path';
import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import { assignOpenings, type Assignment } from '../../app/model/openings.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { requireTwoOpenings } from '../geometry/lumen.ts';
import { findStenoses, type Stenosis } from '../geometry/stenosis/stenoses.ts';
import { unitsAssumption } from '../geometry/units-check.ts';
import { drawThumbnail } from '../indices/wall-pictures.ts';
import { centerlineChecks, publishCenterlines } from './anatomy-results.ts';
import { publishAneurysms } from './aneurysm-results.ts';
import { refusingAt } from './case-file.ts';
import { centerlinesStage } from './centerlines.ts';
import { varyLumen } from './error-bars/variation.ts';
import { regionsStage } from './regions.ts';
import { buildAnatomy } from './source.ts';
import { keyedByContent, partOf, type Artifact } from './stage-runner.ts';
import type { Regions } from './stage.ts';
import { narrowingData, summarizeStenoses, voxelChecks } from './stenosis-results.ts';
import type { Findings, Run } from './study.ts';
import { summarizeLumen, summarizeOpenings } from './summarize.ts';
import { trimLumen } from './trim.ts';
import { wallFaces } from './wall-faces.ts';

// Each step adds to `findings`, and writes its file at once, to be looked at if a later one fails.

export interface OpenLumen {
  findings: Findings;
  lumen: Artifact<Lumen>;
  assignment: Assignment;
  /** Present if the source is a mesh. */
  givenMesh?: Artifact<TetMesh>;
  voxelSize?: number;
}

export interface TracedLumen extends OpenLumen {
  centerlines: Artifact<VesselTree>;
  stenoses: Stenosis[];
}

export interface MarkedLumen extends TracedLumen {
  regions: Artifact<Regions>;
}

export async function openLumen(run: Run, until?: StopStage): Promise<OpenLumen> {
  const { caseFile, theCase, runner, results } = run;
  const { surface, checks, modality, window, edits, voxelSize } = await buildAnatomy(theCase, runner, results);
  const { lumen: trimmed, checks: trimChecks } = await trimLumen(theCase, runner, partOf(surface, 'lumen'));
  const faces = surface.value.mesh && wallFaces(trimmed.value.wall, surface.value.mesh);
  results.write('surface.vtp', encodeVtp({ ...trimmed.value.wall, pointData: faces?.pointData }));
  // A shape that blood cannot pass through still has a surface and a volume.
  const isSealed = until === 'surface' && trimmed.value.openings.length < 2;
  if (!isSealed) requireTwoOpenings(trimmed.value, theCase.source.kind);
  const roles: Assignment = isSealed
    ? { openings: [], order: [], assumptions: [] }
    : refusingAt(caseFile, () => assignOpenings(theCase, trimmed.value.openings));
  const { lumen, assignment } = await varyLumen(run, { lumen: trimmed, assignment: roles }, checks);
  const findings: Findings = {
    until,
    source: { kind: theCase.source.kind, file: basename(theCase.source.path), modality, voxelSize_mm: voxelSize },
    segmentation: window || edits?.length ? { window, edits: edits?.length ? edits : undefined } : undefined,
    lumen: { ...summarizeLumen(lumen.value), wallFaces: faces?.names },
    openings: summarizeOpenings(lumen.value, assignment),
    checks: [...checks, ...trimChecks],
    assumptions: theCase.source.kind === 'scan' ? [] : [unitsAssumption(lumen.value, theCase.source.units)],
  };
  const givenMesh = surface.value.mesh && { key: surface.key, value: surface.value.mesh };
  return { findings, lumen, assignment, givenMesh, voxelSize };
}

export async function traceLumen({ runner, results }: Run, opened: OpenLumen): Promise<TracedLumen> {
  const { findings, lumen, assignment, voxelSize } = opened;
  const centerlines = await runner.run(centerlinesStage, { lumen });
  const stenoses = findStenoses(centerlines.value);
  findings.centerlines = publishCenterlines(
    results,
    centerlines.value,
    assignment,
    narrowingData(stenoses, centerlines.value),
  );
  findings.stenoses = summarizeStenoses(stenoses, centerlines.value);
  findings.checks.push(
    ...centerlineChecks(centerlines.value, findings.checks),
    ...voxelChecks(findings.stenoses, voxelSize),
  );
  return { ...opened, centerlines, stenoses };
}

export async function markLumen({ theCase, runner, results }: Run, traced: TracedLumen): Promise<MarkedLumen> {
  const { findings, lumen, centerlines, assignment } = traced;
  const inlets = keyedByContent(
    assignment.openings.flatMap(({ role }, opening) => (role === 'inlet' ? [opening] : [])),
  );
  const regions = await runner.run(regionsStage, { lumen, centerlines, inlets });
  const { aneurysms, checks } = publishAneurysms(results, regions.value, theCase.aneurysms);
  findings.aneurysms = aneurysms;
  findings.aneurysmCandidates = regions.value.candidates;
  findings.checks.push(...checks);
  if (findings.until) results.write('thumbnail.png', drawThumbnail(lumen.value.wall, findings.openings));
  return { ...traced, regions };
}
