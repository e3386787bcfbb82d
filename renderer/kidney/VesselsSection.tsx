import { NativeSelect, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { VESSEL_KINDS, type VesselKind } from '../../app/model/kidney.ts';
import { Card, Hint, Section } from '../components/Section.tsx';
import { ValueWindow } from '../scan/VesselSection.tsx';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { isTwoPhase, kidneysOf } from '../state/study.ts';
import { unknownOf } from './circulation.ts';
import { KidneyTabs, useChosenKidney } from './KidneySection.tsx';

const DEGREES = [0, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
const AUTOMATIC = 'Automatic';

function StenosisFields({ field }: { field: Field }): ReactElement {
  const degree = Number(valueOf(useCase().document, `${field}.degree`) ?? 0);
  const offered = [...new Set([...DEGREES, degree])].sort((a, b) => a - b);
  const labelOf = (share: number): string => (share ? `${Number((100 * share).toFixed(1))} % of the diameter` : 'None');
  return (
    <>
      <NativeSelect
        label="Synthetic stenosis"
        data={offered.map((share) => ({ value: String(share), label: labelOf(share) }))}
        value={String(degree)}
        onChange={({ target: { value } }) =>
          edit(Number(value) ? { [`${field}.degree`]: Number(value) } : { [field]: undefined })
        }
      />
      {degree > 0 && (
        <QuantityField field={`${field}.length`} label="Its length" kind="length" placeholder={AUTOMATIC} />
      )}
    </>
  );
}

function VesselCard({ kind, field }: { kind: VesselKind; field: Field }): ReactElement {
  const { document } = useCase();
  const [seeds, label, grow = true] = ['seeds', 'label', 'grow'].map((key) => valueOf(document, `${field}.${key}`));
  const isSeeded = (seeds ?? label) !== undefined;
  return (
    <Card
      title={kind === 'artery' ? 'Artery' : 'Vein'}
      note={isSeeded ? 'From the scan' : 'Not seeded, so wholly synthetic'}
    >
      {(isSeeded || !grow) && (
        <Switch
          label="Grow synthetic branches beyond those in the scan"
          checked={Boolean(grow)}
          onChange={() => edit({ [`${field}.grow`]: grow ? false : undefined })}
        />
      )}
      <Pairs>
        {Boolean(grow) && <NumberField field={`${field}.tips`} label="Tips" placeholder={AUTOMATIC} />}
        {!isSeeded && (
          <QuantityField field={`${field}.diameter`} label="Trunk’s diameter" kind="length" placeholder={AUTOMATIC} />
        )}
        {kind === 'artery' && !isTwoPhase(document) && <StenosisFields field={`${field}.stenosis`} />}
      </Pairs>
      {valueOf(document, `${field}.stenosis`) !== undefined && unknownOf(document) === 'permeability' && (
        <Hint>The mean flow is then taken as that of the open artery. The run finds how much still passes.</Hint>
      )}
      {seeds !== undefined && <ValueWindow what={kind} field={`${field}.window`} />}
    </Card>
  );
}

/** How a scanned kidney's vessels are carried on into it. */
export function VesselsSection(): ReactElement {
  const { document } = useCase();
  const count = kidneysOf(document).length;
  const chosen = Math.min(useChosenKidney(), count - 1);
  return (
    <Section title="Artery and vein" note={isTwoPhase(document) ? 'Tips' : 'Tips, stenosis'}>
      {count === 0 && <Hint>Mark a kidney first.</Hint>}
      <KidneyTabs count={count} chosen={chosen} />
      {count > 0 &&
        VESSEL_KINDS.map((kind) => (
          <VesselCard key={`${chosen} ${kind}`} kind={kind} field={`kidneys[${chosen}].${kind}`} />
        ))}
    </Section>
  );
}
