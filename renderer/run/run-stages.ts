import type { RunRecord } from '../../app/api/types.ts';
import type { StageName } from '../../app/model/stages.ts';
import { isMonolithic, solvesFlow, solvesWall, studyOf } from '../state/study.ts';

const OF_ANATOMY: StageName[] = ['scan', 'segmentation', 'surface', 'centerlines', 'regions'];

/** The stages of a run, in the order that they come. Without its document, it is taken for a flow's. */
export function stagesOf({
  until,
  document,
}: Pick<RunRecord, 'until'> & Partial<Pick<RunRecord, 'document'>>): StageName[] {
  if (until && until !== 'mesh') return OF_ANATOMY.slice(0, OF_ANATOMY.indexOf(until as StageName) + 1);
  const ofFlow = (...stages: StageName[]): StageName[] => (!document || solvesFlow(document) ? stages : []);
  const ofWall = (stage: StageName): StageName[] => (document && solvesWall(document) ? [stage] : []);
  const meshing = [...OF_ANATOMY, ...ofFlow('mesh'), ...ofWall('wall-mesh')];
  const last: StageName[] = document?.errorBars ? ['report', 'error-bars'] : ['report'];
  if (document && isMonolithic(document))
    return [...OF_ANATOMY, 'wall-mesh', 'mesh', ...(until ? [] : (['fsi-solution', 'indices', ...last] as const))];
  if (document && studyOf(document) === 'fsi' && !until)
    return [...meshing, 'solution', 'fsi-solution', 'indices', ...last];
  return until ? meshing : [...meshing, ...ofFlow('solution', 'indices'), ...ofWall('wall-solution'), ...last];
}
