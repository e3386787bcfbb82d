import { useEffect } from 'react';
import type { Summary } from '../../app/model/summary.ts';
import { edit, useCase } from '../state/open-case.ts';
import { isMonolithic, studyOf } from '../state/study.ts';

/**
 * Whether the source is a mesh of the solid as well as the blood, which only its anatomy tells: it has no centerlines.
 * The coupling that such a mesh implies is then written out, since the form goes by the document.
 */
export function useHoldsSolid(anatomy?: Summary): boolean {
  const { document } = useCase();
  const holdsSolid = studyOf(document) === 'fsi' && anatomy?.study === 'fsi' && !anatomy.centerlines;
  const isImplied = holdsSolid && !isMonolithic(document);
  useEffect(() => {
    if (isImplied) edit({ 'fsi.coupling': 'monolithic' });
  }, [isImplied]);
  return holdsSolid;
}
