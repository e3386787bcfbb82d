import { InputError } from '../../../app/model/errors.ts';
import type { PortChange, PortCondition } from '../../../app/model/two-phase.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { cellCenter, cellPieces } from '../../meshing/tetrahedra.ts';
import type { TwoPhaseSystem } from './system.ts';

/** Times within this share of the duration are one. */
const SAME_TIME = 1e-9;

/** A stretch of time under one set of conditions, by port. */
export interface Period {
  start: number;
  end: number;
  conditions: PortCondition[];
  beginsWithChange: boolean;
  endsInFrame: boolean;
}

/** Incompressible fluids have no pressure of their own, so each piece of the mesh needs a port that gives one. */
function refuseFloatingPieces(system: TwoPhaseSystem, periods: Period[]): void {
  const { points, tets } = system.problem.mesh;
  const pieces = cellPieces(system.links.across, [...system.volumes.keys()]);
  for (const { start, conditions } of periods.filter((period) => period.beginsWithChange)) {
    const held = new Set(
      conditions.flatMap((condition, port) => ('pressure' in condition ? system.cellsAt(port) : [])),
    );
    const floating = pieces.find((piece) => !piece.some((cell) => held.has(cell)));
    if (floating)
      throw new InputError(
        `From ${start} s, no boundary or well gives a pressure to the part of the mesh at ${describePoint(cellCenter(points, tets, floating[0]))}. Give one a pressure, or remove that part.`,
      );
  }
}

/** Divides the duration at each of the evenly spaced frames, and at each change. */
export function schedule(system: TwoPhaseSystem, duration: number, frames: number, changes: PortChange[]): Period[] {
  const { ports } = system.problem;
  const unknown = changes.find(({ port }) => !ports.some(({ name }) => name === port));
  if (unknown)
    throw new InputError(
      `No boundary or well is named "${unknown.port}". Choose from ${ports.map(({ name }) => name).join(', ')}.`,
    );
  const bare = ports.find((_, port) => system.cellsAt(port).length === 0);
  if (bare)
    throw new InputError(`"${bare.name}" touches no cell of the mesh. Give it a boundary or a place of its own.`);
  const slack = SAME_TIME * duration;
  const waiting = changes.toSorted((a, b) => a.time - b.time);
  const periods: Period[] = [];
  let conditions = ports.map(({ condition }) => condition);
  for (let start = 0, frame = 1; frame <= frames;) {
    let beginsWithChange = start === 0;
    for (; waiting.length > 0 && waiting[0].time <= start + slack; beginsWithChange = true) {
      const { port, condition } = waiting.shift()!;
      conditions = conditions.map((old, number) => (ports[number].name === port ? condition : old));
    }
    const frameTime = duration * (frame / frames);
    const endsInFrame = waiting.length === 0 || waiting[0].time >= frameTime - slack;
    const end = endsInFrame ? frameTime : waiting[0].time;
    periods.push({ start, end, conditions, beginsWithChange, endsInFrame });
    start = end;
    if (endsInFrame) frame++;
  }
  refuseFloatingPieces(system, periods);
  return periods;
}
