import type { BranchSummary } from './summary-anatomy.ts';
import type { Summary } from './summary.ts';
import { VESSEL_KINDS, type VesselKind } from './kidney.ts';

/** `id` is the branch's line in centerlines.vtp. */
export interface ReviewedBranch extends Pick<BranchSummary, 'id' | 'name' | 'parent' | 'openings'> {
  /** In a perfusion study: its kidney, from 0, and its name there. */
  renal?: { kidney: number; vessel: VesselKind; name: string };
}

/** The branches of a run of either study, under names that are unique in the run. */
export function branchesOf({ centerlines, kidneys }: Pick<Summary, 'centerlines' | 'kidneys'>): ReviewedBranch[] {
  if (!kidneys) return centerlines?.branchList ?? [];
  const branches = kidneys.flatMap((found, kidney) => {
    const inRun = (name: string): string => (kidneys.length > 1 ? `${name} of ${found.name}` : name);
    return VESSEL_KINDS.flatMap((vessel) =>
      (found[vessel]?.branches ?? []).map(({ name, parent }) => ({
        name: inRun(name),
        parent: parent && inRun(parent),
        openings: [],
        renal: { kidney, vessel, name },
      })),
    );
  });
  return branches.map((branch, id) => ({ id, ...branch }));
}
