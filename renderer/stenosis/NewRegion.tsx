import { Button, Group, NativeSelect, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BranchSummary } from '../../app/model/summary-anatomy.ts';
import type { Summary } from '../../app/model/summary.ts';
import { readCenterlines } from '../anatomy/Centerlines.tsx';
import { useStage, type WallTool } from '../anatomy/stage-store.ts';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { Pairs } from '../setup/sections.tsx';
import { useCase } from '../state/open-case.ts';
import { anatomyRun } from '../state/runs.ts';
import { useAction } from '../state/use-action.ts';
import { pointAlong } from './along-line.ts';
import { stretchOf, type RegionList } from './walls.ts';

const WAYS = {
  whole: 'The whole wall',
  paint: 'Painted with a brush',
  clicks: 'Between two clicks',
  branch: 'Along a branch, by distances',
  face: 'A named face of the mesh',
};
type Way = keyof typeof WAYS;

/** The way to give a stretch of vessel without a pointer. */
function AlongBranch({ list, branches }: { list: RegionList; branches: BranchSummary[] }): ReactElement {
  const detail = useCase();
  const action = useAction();
  const [chosen, setChosen] = useState('');
  const [typed, setTyped] = useState(['', '']);
  const { id, name, length_mm } = branches.find((branch) => branch.name === chosen) ?? branches[0];
  const whole = [0, Number(length_mm.toFixed(1))];
  const [from, to] = typed.map((text, end) => (text.trim() === '' ? whole[end] : Number(text.replace(',', '.'))));
  const errors = [
    !(from >= 0 && from < whole[1]) && `From 0 to under ${whole[1]}`,
    !(to > (from || 0) && to <= whole[1]) && `Beyond the start, up to ${whole[1]}`,
  ];
  async function add(): Promise<void> {
    const line = (await readCenterlines(anatomyRun(detail)!.id))[id];
    list.add(detail.document, stretchOf(detail.document, pointAlong(line, from), pointAlong(line, to)));
  }
  return (
    <>
      <NativeSelect
        label="On branch"
        data={branches.map((each) => ({ value: each.name, label: `${each.name}: ${significant(each.length_mm)} mm` }))}
        value={name}
        onChange={({ target }) => setChosen(target.value)}
      />
      <Pairs>
        {['From (mm)', 'To (mm)'].map((label, end) => (
          <TextInput
            key={label}
            label={label}
            inputMode="decimal"
            placeholder={String(whole[end])}
            error={errors[end]}
            value={typed[end]}
            onChange={({ target }) => setTyped(typed.with(end, target.value))}
          />
        ))}
      </Pairs>
      <Hint>Distances run from the end of the branch that is nearer to the largest opening.</Hint>
      <Button size="xs" variant="default" disabled={errors.some(Boolean)} onClick={() => action.perform(add)}>
        Add the {list.noun}
      </Button>
      <Problem title="Could not read the centerlines" message={action.error} />
    </>
  );
}

/** `summary` is absent until the anatomy is found. */
export function NewRegion({ list, summary }: { list: RegionList; summary?: Summary }): ReactElement {
  const { document } = useCase();
  const branches = summary?.centerlines?.branchList ?? [];
  const [chosen, setChosen] = useState<Way>('whole');
  const isOffered: Record<Way, unknown> = {
    whole: list.takesFaces,
    paint: summary,
    clicks: branches.length,
    branch: branches.length,
    face: list.takesFaces && document.source.mesh,
  };
  const ways = (Object.keys(WAYS) as Way[]).filter((way) => isOffered[way]);
  const unfound = !summary && <Hint>Find the anatomy to choose a part of the wall.</Hint>;
  if (ways.length === 0) return <>{unfound}</>;
  const way = isOffered[chosen] ? chosen : ways[0];
  const adding = `Add the ${list.noun}`;
  const begin = (tool: WallTool): void => useStage.setState({ shown: list.picture, tool });
  const [label, act] = (
    {
      whole: [adding, () => list.add(document)],
      paint: ['Start painting', () => begin({ kind: 'paint', undo: [] })],
      clicks: ['Pick the ends', () => begin({ kind: 'stretch' })],
      face: [adding, () => list.add(document, { name: summary?.lumen.wallFaces?.[0] ?? '' })],
      branch: [],
    } satisfies Record<Way, [string, () => void] | []>
  )[way];
  return (
    <>
      <Group gap="xs" align="end" wrap="nowrap">
        <NativeSelect
          label={`A new ${list.noun} is`}
          flex={1}
          data={ways.map((value) => ({ value, label: WAYS[value] }))}
          value={way}
          onChange={({ target }) => setChosen(target.value as Way)}
        />
        {act && (
          <Button size="xs" variant="default" onClick={act}>
            {label}
          </Button>
        )}
      </Group>
      {way === 'branch' && <AlongBranch {...{ list, branches }} />}
      {unfound}
    </>
  );
}
