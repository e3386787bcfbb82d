import { MOST_PROBES, type Ball } from '../../app/model/review.ts';
import { add, addScaled, normalize, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { measure } from '../viewers/use-answer.ts';
import type { ShownRun } from './shown-run.ts';
import { changeView, reportProblem, useActivity, useView, type Tool } from './view-store.ts';

export const TOOL_HINTS: Record<Tool, string> = {
  probe: 'Click the vessel. The probe goes on the cut, or else midway through the vessel.',
  ball: 'Click the wall at the middle of the region.',
  cut: 'Click the vessel where it is to be cut across.',
};

export function addProbe(point: Vec3): void {
  changeView({ probes: [...useView.getState().probes, point].slice(-MOST_PROBES) });
}

/** A point of the lumen at which a typed position starts: in the first aneurysm, or else just within the first inlet. */
export function placeOfInterest({ summary: { aneurysms, openings, centerlines, kidneys } }: ShownRun): Vec3 {
  const [{ name, center_mm, radius_mm }] = openings;
  const branch = centerlines?.branchList.find((candidate) => candidate.openings.includes(name));
  const ahead = branch
    ? scale(add(branch.start_mm, branch.end_mm), 0.5)
    : (kidneys?.[0].hilum_mm ?? kidneys?.[0].center_mm);
  const inward = ahead ? subtract(ahead, center_mm) : center_mm;
  return aneurysms?.[0]?.at_mm ?? addScaled(center_mm, normalize(inward), radius_mm / 2);
}

/** As wide as the narrowest opening, until its radius is set. */
export const ballAt = (center: Vec3, { summary }: ShownRun): Ball => ({
  center,
  radius_mm:
    useView.getState().ball?.radius_mm ??
    Number(Math.min(...summary.openings.map(({ radius_mm }) => radius_mm)).toPrecision(2)),
});

export function cutAcross({ run }: ShownRun, near?: Vec3, branch?: number, shift: Vec3 = [0, 0, 0]): void {
  measure(run.id, { kind: 'planeAcross', near, branch }).then(
    ({ at, normal }) => changeView({ plane: { at: subtract(at, shift), normal } }),
    reportProblem,
  );
}

/** `shift` leads from the first run's anatomy to that of `shown`. `beyond` is the far wall behind a point that was picked on the near one. */
export function applyTool(tool: Tool, shown: ShownRun, shift: Vec3, point: Vec3, beyond = point): void {
  const inside = scale(add(point, beyond), 0.5);
  useActivity.setState({ tool: undefined });
  if (tool === 'probe') addProbe(inside);
  else if (tool === 'ball') changeView({ ball: ballAt(point, shown) });
  else cutAcross(shown, inside, undefined, shift);
}
