import { KIDNEY_INDICES } from '../model/kidney-indices.ts';
import type { KidneySummary, RenalBranchSummary, RenalVesselSummary } from '../model/summary-kidney.ts';
import { inUnit } from '../model/units.ts';
import { note, subheading, table, withUnit, type Block } from './content.ts';
import { formatNumber } from './numbers.ts';

const ORIGINS: Record<RenalVesselSummary['origin'], string> = {
  scan: 'from the scan',
  extended: 'from the scan, then grown (synthetic)',
  grown: 'grown (synthetic)',
  mesh: 'from the mesh',
};

const FITTED = {
  permeability: 'The permeability, so that the inflow gives the mean of the blood pressure',
  flow: 'The inflow, so that the artery has the mean of the blood pressure',
  both: 'The permeability, with the given flow taken as that of an open artery; then the inflow, lowered until the narrowed artery’s inlet has the mean of the blood pressure',
  nothing: 'Nothing: the pressure follows from the inflow and the permeability',
};

const INTERFACES = { tips: 'At the vessels’ tips', wall: 'Through all of the vessels’ wall inside the kidney' };

const EQUATIONS = {
  stokes: 'Stokes, which leaves out convection, and with it the loss behind a stenosis',
  'navier-stokes': 'Navier-Stokes',
};

export function indexTable(kidney: KidneySummary): Block[] {
  const rows = Object.values(KIDNEY_INDICES).flatMap(({ title, unit, definition, read }) =>
    read(kidney) === undefined ? [] : [[withUnit(title, unit), formatNumber(read(kidney)), { note: definition }]],
  );
  return table(['Index', 'Value', 'Definition'], rows, 'text');
}

export function territoryTable(kidney: KidneySummary): Block[] {
  const { territories = [], tissueVolume_mL, vesselVolume_mL, unsuppliedVolume_mL, resistiveIndex } = kidney;
  const pulsatile = <Entry>(entry: Entry): Entry[] => (resistiveIndex === undefined ? [] : [entry]);
  const head = ['Volume (mL)', 'Share (%)', 'Flow (mL/min)', 'Perfusion (mL/min/100\u00a0g)', 'Pressure ratio'];
  const rows = territories.map((part) => [
    `${part.id}: ${part.name}`,
    ...[part.volume_mL, part.share_percent, part.flow_mL_min, part.perfusion_mL_min_100g].map(formatNumber),
    ...[part.pressureRatio, ...pulsatile(part.resistiveIndex)].map(formatNumber),
  ]);
  const millilitres = (volume?: number): string => `${formatNumber(volume)} mL`;
  const total = territories.reduce((sum, { volume_mL }) => sum + volume_mL, 0);
  const sentences = [
    `The territories add up to ${millilitres(total)}, of ${millilitres(tissueVolume_mL)} of tissue.`,
    unsuppliedVolume_mL && `No blood reaches ${millilitres(unsuppliedVolume_mL)}.`,
    vesselVolume_mL && `Vessels take up another ${millilitres(vesselVolume_mL)} of the kidney.`,
    'The pressure ratio is the mean pressure where a territory’s blood enters the tissue, over that at the artery’s inlet.',
  ];
  return [
    ...table(['Territory', ...head, ...pulsatile('Resistive index')], rows),
    note(sentences.filter(Boolean).join(' ')),
  ];
}

export function branchTables({ artery, vein }: KidneySummary): Block[] {
  const head = ['Branch', 'Parent', 'Synthetic', 'Length (mm)', 'Mean radius (mm)'];
  const shape = ({ name, parent = '–', synthetic, length_mm, meanRadius_mm }: RenalBranchSummary): string[] => [
    name,
    parent,
    synthetic ? 'yes' : 'no',
    ...[length_mm, meanRadius_mm].map(formatNumber),
  ];
  const supply = (branch: RenalBranchSummary): string[] =>
    [branch.flow_mL_min, branch.suppliedVolume_mL, branch.suppliedShare_percent].map(formatNumber);
  const arterial = (artery?.branches ?? []).map((branch) => [...shape(branch), ...supply(branch)]);
  return [
    ...(arterial.length > 0
      ? [
          subheading('Branches of the artery'),
          ...table([...head, 'Flow (mL/min)', 'Feeds (mL)', 'Feeds (%)'], arterial),
          note('A branch feeds its own territories and those of the branches after it. A clamp on it cuts those off.'),
        ]
      : []),
    ...(vein?.branches.length ? [subheading('Branches of the vein'), ...table(head, vein.branches.map(shape))] : []),
  ];
}

/** In the unit of the case file's examples. */
const permeability = (value: number): string =>
  value ? inUnit(value, 'cm3 s/g').toExponential(2).replaceAll('-', '−') : '0';

export function tissueTable(kidney: KidneySummary): Block[] {
  const { artery, vein, fitted, vesselFlow, mass_g, regions = [] } = kidney;
  const tensor = kidney.permeabilityTensor_m3_s_kg!;
  const isIsotropic = tensor.every((entry, place) => entry === (place < 3 ? tensor[0] : 0));
  const entries = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'].map((name, place) => `${name} ${permeability(tensor[place])}`);
  const origins = Object.entries({ artery, vein }).flatMap(([kind, vessel]) =>
    vessel ? [`The ${kind} is ${ORIGINS[vessel.origin]}.`] : [],
  );
  const rows = [
    ['Fitted', FITTED[fitted!]],
    ['Permeability', `${permeability(kidney.permeability_m3_s_kg!)} cm³ s/g`],
    ['Its tensor (LPS)', isIsotropic ? '' : `${entries.join(', ')} cm³ s/g`],
    ...regions.map(({ where, permeability_m3_s_kg }, place) => [
      `Region ${place + 1}`,
      `${permeability(permeability_m3_s_kg)} cm³ s/g: ${where}`,
    ]),
    ['Storativity', `${formatNumber(kidney.storativity_per_Pa)} per Pa`],
    ['Slip coefficient', `${formatNumber(kidney.slipCoefficient_Pa_s_m)} Pa s/m`],
    ['Mass of tissue', `${formatNumber(mass_g)} g`],
    ['Blood enters and leaves', INTERFACES[kidney.interface!]],
    ['Flow in the vessels', EQUATIONS[vesselFlow!]],
    ['Vessels', origins.join(' ')],
  ];
  return [
    subheading('The tissue’s model'),
    ...table(
      ['Setting', 'Value'],
      rows.filter(([, value]) => value),
      'text',
    ),
    note(
      'The tissue is one porous medium, in which the blood’s flux is −K∇p (Darcy’s law), and K is the permeability.',
    ),
  ];
}
