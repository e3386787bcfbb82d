// Renal arteries are end arteries, so a clamp cuts off just the territories that its branch feeds.
import type { KidneySummary, TerritorySummary } from '../../app/model/summary-kidney.ts';

/** An arterial branch of a kidney, which counts from 0. */
export interface Clamp {
  kidney: number;
  name: string;
}

export interface ClampSite extends Clamp {
  /** How many branches lie before it. */
  depth: number;
  territories: number[];
}

export const isSameClamp = (a: Clamp, b?: Clamp): boolean => a.kidney === b?.kidney && a.name === b.name;

export const clampName = ({ kidney, name }: Clamp, kidneyCount: number): string =>
  kidneyCount > 1 ? `${name}, kidney ${kidney + 1}` : name;

/** Each branch, followed by those that come off it. A mesh with no centerlines has only its territories. */
export function clampSites(kidneys: KidneySummary[]): ClampSite[] {
  return kidneys.flatMap(({ artery, territories = [] }, kidney) => {
    if (!artery?.branches.length)
      return territories.map(({ id, name }) => ({ kidney, name, depth: 0, territories: [id] }));
    const children = Map.groupBy(artery.branches, ({ parent }) => parent);
    const below = (parent: string | undefined, depth: number): ClampSite[] =>
      (children.get(parent) ?? []).flatMap(({ name, territories: fed = [] }) => [
        { kidney, name, depth, territories: fed },
        ...below(name, depth + 1),
      ]);
    return below(undefined, 0);
  });
}

export interface Loss {
  territories: TerritorySummary[];
  volume_mL: number;
  share_percent: number;
  flow_mL_min: number;
}

/** What each kidney loses. A territory behind two of the clamps counts once. */
export function lossesTo(clamps: Clamp[], kidneys: KidneySummary[]): Loss[] {
  const closed = clampSites(kidneys).filter((site) => clamps.some((clamp) => isSameClamp(site, clamp)));
  const lost = new Set(closed.flatMap(({ territories }) => territories));
  return kidneys.map((kidney) => {
    const territories = (kidney.territories ?? []).filter(({ id }) => lost.has(id));
    const total = (key: Exclude<keyof Loss, 'territories'>): number =>
      territories.reduce((sum, part) => sum + part[key], 0);
    return {
      territories,
      volume_mL: total('volume_mL'),
      share_percent: total('share_percent'),
      flow_mL_min: total('flow_mL_min'),
    };
  });
}
