import { METRES_PER_MM } from '../../app/model/scale.ts';
import { add, addScaled, distance, norm, normalize, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { boundingBox } from '../geometry/measure.ts';
import { cellCenter, cellVolume, squaredDistance, totalVolume } from '../meshing/tetrahedra.ts';
import { anatomyOf, type Enclosure } from './enclosure.ts';
import { interpolate, interpolateVector, Locator, type Stencil } from './locator.ts';
import type { Cells, FrameFields, SolvedRun } from './solved-run.ts';

const SEEDS = 120;
const SEEDS_PER_SAC = 16;
const MOST_STEPS = 1500;
/** A step is halved, at most so often, if it leaves the mesh or the flow turns by over `MOST_TURN` radians in its first half. */
const HALVINGS = 4;
const MOST_TURN = 0.08;

interface Station {
  point: Vec3;
  stencil: Stencil;
}

export interface Domain {
  locator: Locator;
  anatomy: Pick<Enclosure, 'exit'>;
  /** A line ends at this length (mm), which stops one that circles in a vortex. */
  longest: number;
}

/** Half of the cell's longest edge from its first corner. */
const stepIn = ({ points }: Cells, { nodes: [a, b, c, d] }: Stencil): number =>
  Math.sqrt(Math.max(squaredDistance(points, a, b), squaredDistance(points, a, c), squaredDistance(points, a, d))) / 2;

/** Integrates dx/ds = ±u/‖u‖ by the midpoint rule, until the line leaves the anatomy or the blood stands still. */
export function trace(
  { locator, anatomy, longest }: Domain,
  velocity: Float64Array,
  seed: Vec3,
  sign: 1 | -1,
): Station[] {
  const stationAt = (point: Vec3): Station | undefined => {
    const stencil = locator.locate(point);
    return stencil && { point, stencil };
  };
  const heading = ({ stencil }: Station): Vec3 => normalize(interpolateVector(stencil, velocity));
  const advance = (from: Station): Station | undefined => {
    const first = heading(from);
    for (
      let halving = 0, step = sign * stepIn(locator.cells, from.stencil);
      halving <= HALVINGS;
      halving++, step /= 2
    ) {
      const middle = stationAt(addScaled(from.point, first, step / 2));
      const second = middle && heading(middle);
      const mostTurn = halving < HALVINGS ? MOST_TURN : 5 * MOST_TURN;
      const next = second && distance(first, second) < mostTurn && stationAt(addScaled(from.point, second, step));
      if (next) return next;
    }
    return undefined;
  };

  const line: Station[] = [];
  for (let here = stationAt(seed), length = 0; here && line.push(here) < MOST_STEPS && length < longest;) {
    const next = advance(here);
    const step = next ? distance(here.point, next.point) : 0;
    if (!next || step === 0) break;
    const share = anatomy.exit(here.point, next.point);
    if (share !== undefined) {
      const end = stationAt(addScaled(scale(here.point, 1 - share), next.point, share));
      return end ? [...line, end] : line;
    }
    [here, length] = [next, length + step];
  }
  return line;
}

/** Evenly spread by volume, so that eddies which no blood from an inlet reaches have lines too. */
function seedsThroughout({ points, tets }: Cells): Vec3[] {
  const each = totalVolume(points, tets) / SEEDS;
  const seeds: Vec3[] = [];
  for (let cell = 0, passed = each / 2; 4 * cell < tets.length; cell++) {
    passed += cellVolume(points, tets, cell);
    if (passed >= each * (seeds.length + 1)) seeds.push(cellCenter(points, tets, cell));
  }
  return seeds;
}

/** Halfway from each sac's middle to its wall: a small sac would otherwise get next to none. */
function seedsInSacs(run: SolvedRun): Vec3[] {
  if (!run.summary.aneurysms?.length) return [];
  const { points, pointData } = run.surface('aneurysms.vtp');
  const onSacs = [...pointData.Part.values.keys()].filter((point) => pointData.Part.values[point] === 1);
  return [...Map.groupBy(onSacs, (point) => pointData.Aneurysm.values[point]).values()].flatMap((sac) => {
    const wall = sac.map((point) => pointAt(points, point));
    const middle = scale(wall.reduce(add), 1 / wall.length);
    const stride = Math.ceil(wall.length / SEEDS_PER_SAC);
    return wall.filter((_, place) => place % stride === 0).map((point) => scale(add(point, middle), 0.5));
  });
}

/** Lines with the point arrays `Speed`, `Pressure` and `Frame`, frame after frame. All frames have the same seeds. */
export function streamlines(run: SolvedRun, onlyFrame?: number): Uint8Array {
  const cells = run.cells();
  const wall = run.surface('wall.vtp');
  const anatomy = anatomyOf(run);
  const domain = { locator: new Locator(cells), anatomy, longest: 2 * distance(...boundingBox(wall.points)) };
  const seeds = [...seedsThroughout(cells), ...seedsInSacs(run)].filter((seed) => anatomy.contains(seed));
  const [points, speeds, pressures, frames]: number[][] = [[], [], [], []];
  const lines: Int32Array[] = [];
  const addFrame = ({ velocity, pressure, displacement }: FrameFields, frame: number): void => {
    const moved = displacement && cells.points.map((x, at) => x + displacement[at] / METRES_PER_MM);
    if (moved) domain.locator = new Locator({ ...cells, points: moved });
    for (const seed of seeds) {
      const line = [...trace(domain, velocity, seed, -1).reverse(), ...trace(domain, velocity, seed, 1).slice(1)];
      if (line.length < 2) continue;
      lines.push(Int32Array.from(line, (_, place) => frames.length + place));
      for (const { point, stencil } of line) {
        points.push(...point);
        speeds.push(norm(interpolateVector(stencil, velocity)));
        pressures.push(interpolate(stencil, pressure));
        frames.push(frame);
      }
    }
  };
  if (onlyFrame === undefined) run.mapFrames(addFrame);
  else addFrame(run.frame(onlyFrame), onlyFrame);
  const pointData = {
    Speed: { values: Float32Array.from(speeds), components: 1 },
    Pressure: { values: Float32Array.from(pressures), components: 1 },
    Frame: { values: Int32Array.from(frames), components: 1 },
  };
  return encodeVtp({ points: Float32Array.from(points), lines, pointData });
}
