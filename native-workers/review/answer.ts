import type { Measurements, MeasureQuery, PictureQuery } from '../../app/model/review.ts';
import { cutFlow, cutMesh, cutTissue } from './cut.ts';
import { drawMedium } from './medium.ts';
import { regions } from './regions.ts';
import { centerlinePressure, planeAcross, probe, wallPressure } from './samples.ts';
import { SolvedRun } from './solved-run.ts';
import { streamlines } from './streamlines.ts';
import { wallStretches } from './wall-stretches.ts';

/** The bytes of a .vtp file. */
export function draw(results: string, query: PictureQuery): Uint8Array {
  const run = new SolvedRun(results);
  if (query.kind === 'wallPressure') return wallPressure(run);
  if (query.kind === 'streamlines') return streamlines(run, query.frame);
  if (query.kind === 'mediumCut' || query.kind === 'mediumSkin' || query.kind === 'reached')
    return drawMedium(run, query);
  return { cut: cutFlow, meshCut: cutMesh, tissueCut: cutTissue }[query.kind](run, query.plane);
}

export function measure(results: string, query: MeasureQuery): Measurements[keyof Measurements] {
  const run = new SolvedRun(results);
  if (query.kind === 'probes') return probe(run, query.points);
  if (query.kind === 'centerlinePressure') return centerlinePressure(run, query.branch);
  if (query.kind === 'planeAcross') return planeAcross(run, query.near, query.branch);
  if (query.kind === 'wallStretches') return wallStretches(run, query.stretches);
  return regions(run, query.ball, query.withPressure);
}
