import { InputError } from '../../../app/model/errors.ts';
import type { TissueMesh, VesselKind } from '../../../app/model/kidney.ts';
import type { TaggedMesh } from '../../../app/model/tagged-mesh.ts';
import { addScaled, describePoint, norm, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import { areaVector, triangleCenter } from '../../geometry/measure.ts';
import { connectedPieces } from '../../geometry/topology.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import { measureRegion } from '../boundary-region.ts';
import {
  bareTriangles,
  orderedCells,
  piecesOf,
  withBoundary,
  type OrderedCells,
  type SoundMesh,
} from '../mesh-boundary.ts';
import { cellCenter, cornersOfCells, faceKey } from '../tetrahedra.ts';
import type { NamedVolumes } from './named-volumes.ts';

/** A face presses on the tissue if there is tissue this far in front of it, in √area. */
const PROBE = 0.05;
/** Thin gaps beside shared faces are borne up to this share of those faces' area. */
const SLIGHT = 0.05;
const SHARE_FACES = 'Mesh the volumes together, so that they share their faces (in Gmsh, with BooleanFragments).';

/** One connected vessel of an imported mesh. */
export interface Tree {
  kind: VesselKind;
  /** Its faces in the fluid's boundary, and those of them that the tissue has too. */
  faces: number[];
  shared: number[];
  /** Such as "artery at (…) mm". */
  label: string;
}

/** The vessels and tissue of an imported mesh, and where they meet. */
export interface Contact {
  whole: OrderedCells;
  fluid: SoundMesh;
  inVein: Uint8Array;
  trees: Tree[];
  tissue: TissueMesh;
  /** The tissue's index of each of the file's points, and of each of the fluid's; −1 where it has none. */
  tissuePointOfFile: Int32Array;
  tissuePointOf: Int32Array;
  /** The connected pieces of the tissue, as cells. */
  tissuePieces: number[][];
}

/** Parts an imported mesh into fluid and tissue; refuses vessels that touch each other or do not match the tissue. */
export function findContact(tagged: TaggedMesh, { cells, volumes }: NamedVolumes): Contact {
  const whole = orderedCells(tagged);
  const { points } = tagged;
  const inArtery = new Set(cornersOfCells(tagged.tets, cells.artery));
  const veinPoints = cornersOfCells(tagged.tets, cells.vein);
  const common = veinPoints.find((point) => inArtery.has(point));
  if (common !== undefined) {
    throw new InputError(
      `The artery touches the vein at ${describePoint(pointAt(points, common))}, so blood would bypass the tissue. ` +
        'Leave tissue or a gap between them.',
    );
  }
  const fluid = withBoundary(
    orderedCells({ points, tets: cornersOfCells(tagged.tets, cells.artery.concat(cells.vein)) }),
  );
  const porous = orderedCells({ points, tets: cornersOfCells(tagged.tets, cells.tissue) });
  const inVein = new Uint8Array(fluid.points.length / 3);
  for (const point of veinPoints) inVein[fluid.renumbered[point]] = 1;
  const tissuePointOf = new Int32Array(inVein.length);
  fluid.renumbered.forEach((point, inFile) => {
    if (point >= 0) tissuePointOf[point] = porous.renumbered[inFile];
  });

  const faces = bareTriangles(porous);
  const againstVessel = new Uint8Array(faces.length / 3);
  const tissueFaces = new Map(Array.from(againstVessel, (_, face) => [faceKey(pointAt(faces, face)), face]));
  const cornersInTissue = fluid.triangles.map((point) => tissuePointOf[point]);
  const behind = (face: number): number | undefined => tissueFaces.get(faceKey(pointAt(cornersInTissue, face)));
  const { labels } = connectedPieces(fluid.twins);
  const trees = [...Map.groupBy(labels.keys(), (face) => labels[face]).values()].map((own): Tree => {
    const kind = inVein[fluid.triangles[3 * own[0]]] ? 'vein' : 'artery';
    const shared = own.filter((face) => behind(face) !== undefined);
    for (const face of shared) againstVessel[behind(face)!] = 1;
    return { kind, faces: own, shared, label: `${kind} at ${describePoint(triangleCenter(fluid, own[0]))}` };
  });
  const tissue = { points: porous.points, tets: porous.tets, faces, againstVessel, ...(volumes && { volumes }) };
  const contact = {
    whole,
    fluid,
    inVein,
    trees,
    tissue,
    tissuePointOf,
    tissuePointOfFile: porous.renumbered,
    tissuePieces: piecesOf(porous),
  };
  const inTissue = new TriangleTree({ points: tissue.points, triangles: faces });
  for (const tree of trees) requireConforming(tree, contact, inTissue);
  return contact;
}

function requireConforming(
  { kind, faces, shared, label }: Tree,
  { fluid, tissuePointOf }: Contact,
  inTissue: TriangleTree,
): void {
  const isShared = new Set(shared);
  const inFront = (face: number): Vec3 => {
    const vector = areaVector(fluid, face);
    return addScaled(triangleCenter(fluid, face), vector, PROBE / Math.sqrt(norm(vector)));
  };
  const pressing = faces.filter((face) => !isShared.has(face) && inTissue.contains(inFront(face)));
  const loose = pressing.find((face) => pointAt(fluid.triangles, face).every((point) => tissuePointOf[point] < 0));
  if (loose !== undefined || measureRegion(fluid, pressing).area > SLIGHT * measureRegion(fluid, shared).area) {
    const place = describePoint(triangleCenter(fluid, loose ?? pressing[0]));
    throw new InputError(
      `The ${kind} meets the tissue at ${place}, but their triangles do not match there. ${SHARE_FACES}`,
    );
  }
  if (shared.length === 0)
    throw new InputError(`The ${label} touches no tissue. Extend it to the tissue, or remove it.`);
}

/** Blood must be able to enter and leave every piece of tissue. `crossed` lists each tree's interface faces. */
export function requirePerfused(
  { fluid, trees, tissue, tissuePointOf, tissuePieces }: Contact,
  crossed: number[][],
): void {
  const pieceAt = new Int32Array(tissue.points.length / 3);
  tissuePieces.forEach((cells, piece) =>
    cornersOfCells(tissue.tets, cells).forEach((point) => (pieceAt[point] = piece)),
  );
  const reaching = tissuePieces.map(() => new Set<VesselKind>());
  trees.forEach(({ kind }, tree) => {
    for (const face of crossed[tree]) {
      for (const point of pointAt(fluid.triangles, face)) reaching[pieceAt[tissuePointOf[point]]].add(kind);
    }
  });
  const piece = reaching.findIndex((kinds) => kinds.size < 2);
  if (piece < 0) return;
  const absent = reaching[piece].size === 0 ? 'vessel' : reaching[piece].has('artery') ? 'vein' : 'artery';
  const place = describePoint(cellCenter(tissue.points, tissue.tets, tissuePieces[piece][0]));
  throw new InputError(
    `No ${absent} reaches the piece of tissue at ${place}. Remove that piece, or join it to the rest. ${SHARE_FACES}`,
  );
}
