import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { defaultOf, valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

const THICKNESSES = {
  thickness: { title: 'The wall is', share: 'A share of the radius', ratio: 'Thickness over radius', first: '0.5 mm' },
  sacThickness: { title: 'A sac is', share: 'A share of the wall', ratio: 'Sac over wall', first: '0.3 mm' },
};

/** A length, or a ratio in its place. */
function ThicknessFields({ of }: { of: keyof typeof THICKNESSES }): ReactElement {
  const { title, share, ratio, first } = THICKNESSES[of];
  const [field, ratioField] = [`wall.${of}`, `wall.${of}Ratio`];
  const isLength = valueOf(useCase().document, field) !== undefined;
  return (
    <Pairs>
      <NativeSelect
        label={title}
        data={[
          { value: 'ratio', label: share },
          { value: 'length', label: 'Of one thickness' },
        ]}
        value={isLength ? 'length' : 'ratio'}
        onChange={() => edit({ [field]: isLength ? undefined : first, [ratioField]: undefined })}
      />
      {isLength ? (
        <QuantityField
          field={field}
          label={of === 'thickness' ? 'Wall thickness' : 'Sac thickness'}
          kind="length"
          required
        />
      ) : (
        <NumberField field={ratioField} label={ratio} />
      )}
    </Pairs>
  );
}

export function ShapeSection(): ReactElement {
  const { document } = useCase();
  const ratio = valueOf(document, 'wall.thicknessRatio') ?? defaultOf(document, 'wall.thicknessRatio');
  const hasSacs =
    document.aneurysms ?? valueOf(document, 'wall.sacThickness') ?? valueOf(document, 'wall.sacThicknessRatio');
  return (
    <Section title="Thickness" note={String(valueOf(document, 'wall.thickness') ?? `${ratio} × the radius`)}>
      <ThicknessFields of="thickness" />
      {hasSacs !== undefined && <ThicknessFields of="sacThickness" />}
      <Hint>The thickness is assumed, not measured. Stress varies about inversely with it.</Hint>
      <details className="fold">
        <summary>Layers</summary>
        <NumberField field="wall.mediaShare" label="The media’s share" description="The rest is adventitia." />
      </details>
    </Section>
  );
}
