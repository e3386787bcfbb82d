import { materialPresets, type Material, type MaterialConstant } from './case-materials.ts';
import type { WrittenWall } from './case-wall-schema.ts';
import type { WallTissue } from './wall-mesh.ts';

interface Resolved {
  materials: Partial<Record<WallTissue, Material>>;
  dynamics?: object;
  nonlinearSolver: string;
}

const LAYERS = ['media', 'adventitia'] as const;

/** A layer with a law of its own takes none of the shared constants, not even one that its law has too. */
function uninherited(written: WrittenWall, { materials }: Resolved, sharedLaw: string): string[] {
  return LAYERS.flatMap((layer) => {
    const { law } = materials[layer]!;
    if (law === sharedLaw) return [];
    return (Object.keys(materialPresets(law, layer)) as MaterialConstant[])
      .filter((key) => written[key] !== undefined && written[layer]?.[key] === undefined)
      .map(
        (key) =>
          `The ${layer} has a law of its own, so it has that law’s default in place of wall.${key}. Give wall.${layer}.${key}.`,
      );
  });
}

/** A sentence for each key of `wall` that does not do what it seems to. */
export function idleWallKeys(written: WrittenWall, wall: Resolved, sharedLaw: string, hasSacs: boolean): string[] {
  const ofSac = (['sacThickness', 'sacThicknessRatio'] as const).find((key) => written[key] !== undefined);
  return [
    ...uninherited(written, wall, sharedLaw),
    ...(ofSac && !hasSacs
      ? [`No aneurysm is marked, so wall.${ofSac} had no effect. Give a point inside the sac in "aneurysms".`]
      : []),
    ...(wall.dynamics && wall.nonlinearSolver === 'two-level-nepin'
      ? ['A wall that moves in time takes no guess from a coarser mesh, so "two-level-nepin" acted as "nepin".']
      : []),
  ];
}
