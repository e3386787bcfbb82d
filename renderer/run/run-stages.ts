import type { RunRecord } from '../../app/api/types.ts';
import type { StageName } from '../../app/model/stages.ts';
import { isMonolithic, isTwoPhase, solvesFlow, solvesWall, studyOf } from '../state/study.ts';

const OF_ANATOMY: StageName[] = ['scan', 'segmentation', 'surface', 'centerlines', 'regions'];

/** The stages of a run, in the order that they come. Without its document, it is taken for a flow's. */
export function stagesOf({
  until,
  document,
}: Pick<RunRecord, 'until'> & Partial<Pick<RunRecord, 'document'>>): StageName[] {
  const ofMedium: StageName[] = until ? ['mesh'] : ['mesh', 'solution', 'report'];
  if (document && isTwoPhase(document) && !document.source.scan) return ['scan', ...ofMedium];
  if (until && until !== 'mesh') return OF_ANATOMY.slice(0, OF_ANATOMY.indexOf(until as StageName) + 1);
  if (document && isTwoPhase(document)) return [...OF_ANATOMY, ...ofMedium];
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
