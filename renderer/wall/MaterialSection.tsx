import { Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { MaterialConstant, MaterialLaw } from '../../app/model/case-materials.ts';
import { WALL_TISSUES, type WallTissue } from '../../app/model/wall-mesh.ts';
import { Card, Hint, Section } from '../components/Section.tsx';
import { ChoiceField, NumberField, TextField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { useCase } from '../state/open-case.ts';
import { TISSUE_KEY } from './tissues.ts';
import {
  isLayer,
  lawOf,
  LAYERS,
  materialField,
  plaquesOf,
  plaqueTissuesOf,
  presetsOf,
  strayConstants,
} from './written-wall.ts';

const LAWS: Record<MaterialLaw, string> = {
  'saint-venant-kirchhoff': 'Saint Venant-Kirchhoff',
  linear: 'Linear, for small strain',
  'neo-hookean': 'Neo-Hookean',
  'mooney-rivlin': 'Mooney-Rivlin',
  'fibre-reinforced': 'Fibre-reinforced (Gong and Cai)',
  lipid: 'Lipid (Gong and Cai)',
  calcification: 'Calcification (Gong and Cai)',
};

const CONSTANTS: Record<MaterialConstant, [label: string, Input: typeof TextField]> = {
  youngModulus: ['Young’s modulus', TextField],
  poissonRatio: ['Poisson’s ratio', NumberField],
  secondShare: ['C₂ over C₁ + C₂', NumberField],
  c1: ['Matrix stiffness c₁', TextField],
  epsilon1: ['Volume stiffness ε₁', TextField],
  epsilon2: ['Volume power ε₂', NumberField],
  alpha1: ['Fibre stiffness α₁', TextField],
  alpha2: ['Fibre power α₂', NumberField],
  fibreAngle: ['Fibre angle (°)', NumberField],
  beta1: ['β₁', TextField],
  eta1: ['η₁', TextField],
  delta1: ['δ₁', TextField],
};

/** With no tissue, the material that the layers share. */
function MaterialFields({ tissue }: { tissue?: WallTissue }): ReactElement {
  const { document } = useCase();
  const field = materialField(tissue);
  return (
    <>
      <ChoiceField
        field={`${field}.material`}
        label="Law"
        options={isLayer(tissue) ? { '': 'As above', ...LAWS } : LAWS}
        alsoSets={(law) => strayConstants(document, tissue, (law as MaterialLaw | '') || undefined)}
      />
      <Pairs>
        {Object.entries(presetsOf(document, tissue)).map(([key, preset]) => {
          const [label, Input] = CONSTANTS[key as MaterialConstant];
          return <Input key={key} field={`${field}.${key}`} label={label} placeholder={preset} />;
        })}
      </Pairs>
    </>
  );
}

/** `holdsSolid` is of a mesh, whose solid may be of any tissues. */
export function MaterialSection({ holdsSolid }: { holdsSolid?: boolean }): ReactElement {
  const { document } = useCase();
  const law = lawOf(document);
  const tissues = holdsSolid ? WALL_TISSUES : [...LAYERS, ...plaqueTissuesOf(plaquesOf(document))];
  const hasOwn = LAYERS.some((layer) => document.wall?.[layer]);
  return (
    <Section title="Material" note={hasOwn ? 'By layer' : LAWS[law]}>
      <MaterialFields />
      <Hint>
        An empty field takes its preset{law === 'fibre-reinforced' && ': the media’s, then the adventitia’s'}.
        {hasOwn && ' A layer’s own values, below, come first.'}
      </Hint>
      <details className="fold">
        <summary>Each tissue (expert)</summary>
        <Stack gap="xs" mt={6}>
          {tissues.map((tissue) => (
            <Card key={tissue} title={TISSUE_KEY[tissue].text}>
              <MaterialFields tissue={tissue} />
            </Card>
          ))}
          <TextField field="wall.density" label="Density of the wall" />
        </Stack>
      </details>
    </Section>
  );
}
