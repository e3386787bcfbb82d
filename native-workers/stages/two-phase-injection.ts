import type { NamedBranch } from '../../app/model/anatomy.ts';
import type { Injection } from '../../app/model/case-ports.ts';
import { fieldError } from '../../app/model/case-reader.ts';
import type { VesselKind } from '../../app/model/kidney.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { PortCondition } from '../../app/model/two-phase.ts';
import { describePoint, distance, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { mean } from '../indices/statistics.ts';
import { USUAL_PERFUSION } from '../physics/perfusion/circulation.ts';
import type { KidneyVessels } from './kidney-anatomy.ts';
import { requireBranchNames } from './summarize-kidney.ts';

const TISSUE_DENSITY = 1050;
/** A point names a branch only if it is this near to it (mm), beyond the branch's radius. */
const REACH = 10;

/** The end of a vessel's last branch (mm). */
export interface Tip {
  name: string;
  kind: VesselKind;
  center: Vec3;
  radius: number;
  condition: PortCondition;
}

/** Flows are m³/s. */
export interface PlannedInjection {
  branch: string;
  flow: number;
  usualFlow: number;
  renalFlow: number;
  tips: Tip[];
}

const childrenOf = (branch: NamedBranch, branches: NamedBranch[]): NamedBranch[] =>
  branches.filter(({ from }) => from === branch.to);

/** The share of a branch's flow that each tip beyond it takes, by Murray's law: as r³ at each junction. */
function tipShares(branch: NamedBranch, branches: NamedBranch[]): [NamedBranch, number][] {
  const children = childrenOf(branch, branches);
  if (children.length === 0) return [[branch, 1]];
  const cubes = children.map(({ radii }) => mean(radii) ** 3);
  const total = cubes.reduce((sum, cube) => sum + cube);
  return children.flatMap((child, i) =>
    tipShares(child, branches).map(([tip, share]): [NamedBranch, number] => [tip, (share * cubes[i]) / total]),
  );
}

export function chosenBranch({ branch, at }: Injection, { trees }: Pick<KidneyVessels, 'trees'>): NamedBranch {
  const { branches } = trees.artery!;
  if (!at) {
    const names = branches.map(({ name }) => name);
    requireBranchNames('twoPhase.injection.branch', [branch!], names);
    return branches[names.indexOf(branch!)];
  }
  const gaps = branches.map(({ points, radii }) =>
    radii.reduce((least, radius, i) => Math.min(least, distance(at, pointAt(points, i)) - radius), Infinity),
  );
  const gap = Math.min(...gaps);
  if (gap <= REACH) return branches[gaps.indexOf(gap)];
  throw fieldError(
    'twoPhase.injection.at',
    `${describePoint(at)} is ${gap.toFixed(0)} mm from the artery. Give a point in a branch, or its name as "branch".`,
  );
}

/** The tips beyond the branch carry the agent and the others their usual blood. `volume` is the kidney's (mm³). */
export function planInjection(
  injection: Injection,
  vessels: Pick<KidneyVessels, 'trees'>,
  volume: number,
): PlannedInjection {
  const [artery, vein] = [vessels.trees.artery!.branches, vessels.trees.vein!.branches];
  const branch = chosenBranch(injection, vessels);
  const renalFlow = injection.renalFlow ?? USUAL_PERFUSION * TISSUE_DENSITY * volume * METRES_PER_MM ** 3;
  const [ofKidney, ofBranch] = [artery[0], branch].map((root) => new Map(tipShares(root, artery)));
  const usualFlow = [...ofBranch.keys()].reduce((sum, tip) => sum + renalFlow * ofKidney.get(tip)!, 0);
  const flow = injection.flow ?? usualFlow;
  const tipOf = ({ name, points, radii }: NamedBranch, kind: VesselKind, condition: PortCondition): Tip => ({
    name,
    kind,
    center: pointAt(points, radii.length - 1),
    radius: mean(radii),
    condition,
  });
  const feeding = [...ofKidney].map(([tip, share]) =>
    tipOf(
      tip,
      'artery',
      ofBranch.has(tip)
        ? { flow: flow * ofBranch.get(tip)!, injectedShare: 1 }
        : { flow: renalFlow * share, injectedShare: 0 },
    ),
  );
  const draining = tipShares(vein[0], vein).map(([tip]) =>
    tipOf(tip, 'vein', { pressure: injection.venousPressure, injectedShare: 0 }),
  );
  return { branch: branch.name, flow, usualFlow, renalFlow, tips: [...feeding, ...draining] };
}

/** Whether the nearest arterial tip carries the agent. */
export function isInTerritory(point: Vec3, { tips }: PlannedInjection): boolean {
  const gap = ({ kind, center }: Tip): number => (kind === 'artery' ? distance(point, center) : Infinity);
  return tips.reduce((nearest, tip) => (gap(tip) < gap(nearest) ? tip : nearest)).condition.injectedShare > 0;
}
