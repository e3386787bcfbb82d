// The case's `fsi`, as the window reads it, and the changes that must go together to keep it valid.
import type { CaseDocument } from '../../app/api/types.ts';
import { COUPLING_KEYS, type Coupling } from '../../app/model/case-fsi.ts';
import { materialFields } from '../../app/model/case-materials.ts';
import { cleared, valueOf, type Field } from '../state/document.ts';
import { LAYERS, lawOf } from '../wall/written-wall.ts';

type Values = Record<Field, unknown>;

const keysOf = (coupling: Coupling): Field[] => COUPLING_KEYS[coupling].map((key) => `fsi.${key}`);

function suitingMonolithic(document: CaseDocument): Values {
  const { outlets = [], wall = {} } = document;
  const pressures = outlets.filter(({ pressure }) => pressure !== undefined);
  return {
    ...cleared([...keysOf('partitioned'), 'bloodPressure', 'totalResistance', 'hyperaemia']),
    ...cleared(['wall.viscoelastic', 'wall.support', 'wall.scheme', 'wall.load']),
    ...(pressures.length < outlets.length && { outlets: pressures }),
    ...(typeof wall.prestress === 'string' && { 'wall.prestress': undefined }),
    ...(valueOf(document, 'blood.model') === 'carreau-yasuda' && {
      blood: undefined,
      'blood.density': valueOf(document, 'blood.density'),
    }),
  };
}

function suitingPartitioned({ inlets = [], outlets = [] }: CaseDocument): Values {
  return {
    ...cleared(keysOf('monolithic')),
    ...(inlets.some(({ pressure }) => pressure !== undefined) && {
      inlets: inlets.map(({ pressure, amplitude, ...inlet }) => inlet),
    }),
    ...(outlets.some(({ amplitude }) => amplitude !== undefined) && {
      outlets: outlets.map(({ amplitude, ...outlet }) => outlet),
    }),
  };
}

/** The couplings' usual laws differ, so one whose constants were typed is written out. */
function keptLaw(document: CaseDocument): Values {
  const owners = ['wall', ...LAYERS.map((layer) => `wall.${layer}`)];
  const isTyped = owners.some((owner) =>
    Object.keys(materialFields).some((key) => valueOf(document, `${owner}.${key}`) !== undefined),
  );
  return isTyped ? { 'wall.material': lawOf(document) } : {};
}

/** Sets aside what a coupling refuses, and gives it back what it had. `before` has values by their owner. */
export function switchCoupling(
  document: CaseDocument,
  coupling: Coupling,
  before: Record<string, Values> = {},
): { values: Values; setAside: Record<string, Values> } {
  const isMonolithic = coupling === 'monolithic';
  const suiting = (isMonolithic ? suitingMonolithic : suitingPartitioned)(document);
  const left = Object.fromEntries(Object.keys(suiting).map((field) => [field, valueOf(document, field)]));
  return {
    values: {
      ...suiting,
      ...keptLaw(document),
      ...before[coupling],
      'fsi.coupling': isMonolithic ? coupling : undefined,
    },
    setAside: { ...before, [isMonolithic ? 'partitioned' : 'monolithic']: left },
  };
}
