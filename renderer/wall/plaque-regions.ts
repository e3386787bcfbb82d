import type { CaseDocument } from '../../app/api/types.ts';
import { useStage } from '../anatomy/stage-store.ts';
import { edit } from '../state/open-case.ts';
import type { RegionList } from '../stenosis/walls.ts';
import { plaqueName, TISSUE_KEY } from './tissues.ts';
import { plaquesOf, withPlaques, type WrittenPlaque } from './written-wall.ts';

export const addPlaque = (document: CaseDocument, plaque: WrittenPlaque): void =>
  edit(withPlaques([...plaquesOf(document), plaque]));

export const PLAQUE_REGIONS: RegionList = {
  field: 'wall.plaques',
  noun: 'plaque',
  picture: 'Plaques',
  title: 'The wall’s plaques in 3D',
  plain: 'Healthy wall',
  entriesOf: (document) =>
    plaquesOf(document).map(({ tissue, region }, entry) => ({
      text: `${plaqueName(entry)}: ${tissue}${region ? '' : ', shown in the wall mesh'}`,
      colour: TISSUE_KEY[tissue].colour,
      region: region ?? { paint: [] },
    })),
  add(document, region) {
    addPlaque(document, { tissue: 'lipid', region });
    useStage.setState({ shown: 'Plaques', tool: undefined });
  },
};
