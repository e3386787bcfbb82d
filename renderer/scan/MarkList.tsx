import { Anchor, CloseButton, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { EDIT_KINDS } from '../../app/model/segmentation-edit.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { significant } from '../components/format.ts';
import { Hint } from '../components/Section.tsx';
import { toWorld, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { editsOf, placedEdit, removeMark, sharedEditCount } from './marks.ts';
import { pointLists } from './point-lists.ts';
import { useScanView, type Scan } from './scan-store.ts';
import { valueAt } from './slice-pixels.ts';
import { nearestVoxel, worldToVoxel } from './slice-plane.ts';
import { useOutlinedRun, useSummary } from './use-outline.ts';

interface RowProps {
  name: string;
  field: Field;
  index: number;
  voxel?: Vec3;
  note: string;
  /** Its field holds this one point, and not a list. */
  isSingle?: boolean;
}

function Row({ name, field, index, voxel, note, isSingle }: RowProps): ReactElement {
  const title = isSingle ? name : `${name} ${index + 1}`;
  return (
    <Group role="listitem" gap="xs" wrap="nowrap">
      <Anchor
        component="button"
        size="xs"
        fw={600}
        flex="none"
        onClick={() => voxel && useScanView.setState({ cursor: voxel })}
      >
        {title}
      </Anchor>
      <Hint>{note}</Hint>
      <CloseButton
        size="sm"
        ml="auto"
        aria-label={`Remove ${title.toLowerCase()}`}
        onClick={() => (isSingle ? edit({ [field]: undefined }) : removeMark(field, index))}
      />
    </Group>
  );
}

/** The case's points, of its kidneys only the chosen one's, then its edits in their order. */
export function MarkList({ scan }: { scan: Scan }): ReactElement {
  const { document } = useCase();
  const { run } = useOutlinedRun();
  const outcomes = useSummary(run)?.segmentation?.edits?.slice(0, sharedEditCount(document, run?.document));

  const chosen = useScanView((view) => view.kidney);
  const lists = pointLists(document).filter(({ kidney = chosen }) => kidney === chosen);
  const points = lists.flatMap(({ tool, name, field, points: listed }) =>
    listed.map((at, index): RowProps => {
      const exact = worldToVoxel(scan, toWorld(document, at));
      const voxel = nearestVoxel(scan, exact);
      const isInScan = exact.every((place, axis) => Math.abs(place - voxel[axis]) <= 0.5);
      const value = isInScan ? `value ${significant(valueAt(scan, voxel))}` : 'outside the scan';
      const note = `${at.map((x) => x.toFixed(1)).join(', ')} ${document.source.frame ?? 'LPS'} · ${value}`;
      return { name, field, index, voxel, note, isSingle: tool === 'hilum' };
    }),
  );
  const edits = editsOf(document).map((written, index): RowProps => {
    const [at] = placedEdit(document, written)?.points ?? [];
    const { added_mm3: added = 0, removed_mm3: removed = 0 } = outcomes?.[index] ?? {};
    const effect =
      added + removed > 0 ? `${added ? 'added' : 'removed'} ${significant(added + removed, 2)} mm³` : 'changed nothing';
    const kind = EDIT_KINDS.find((key) => key in written);
    const note = [kind, written.radius && `radius ${written.radius}`, outcomes?.[index] ? effect : 'not run yet'];
    const voxel = at && nearestVoxel(scan, worldToVoxel(scan, at));
    return { name: 'Edit', field: 'segmentation.edits', index, voxel, note: note.filter(Boolean).join(' · ') };
  });
  return (
    <div role="list" aria-label="Seeds and edits" className="mark-list">
      {[...points, ...edits].map((row) => (
        <Row key={`${row.name} ${row.index}`} {...row} />
      ))}
    </div>
  );
}
