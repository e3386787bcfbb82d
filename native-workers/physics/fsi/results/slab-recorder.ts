import type { WallMesh } from '../../../../app/model/wall-mesh.ts';
import type { LoopPoint } from '../../../../app/model/wall-solution.ts';
import { quadratureVolumes } from '../../../meshing/wall/curved-cells.ts';
import { QuadraticFaces } from '../../wall/faces.ts';
import { WallRecorder, type WallRecord } from '../../wall/recorder.ts';
import type { WallSystem } from '../../wall/system.ts';
import { throughSlab } from './slab.ts';

/** Records a plane solid, and gives its results as those of a slab. */
export class SlabRecorder extends WallRecorder {
  private readonly plane: WallSystem;
  private readonly slab: WallMesh;
  private readonly sampleSources: number[];
  private readonly faces: QuadraticFaces;

  constructor(plane: WallSystem, slab: WallMesh, samples: number[]) {
    super(plane);
    this.plane = plane;
    this.slab = slab;
    this.sampleSources = samples;
    this.faces = new QuadraticFaces(slab.points, slab.inner);
  }

  /** In a plane the area vector is linear along the way, so its value halfway gives the swept volume exactly. */
  override measure(time: number): LoopPoint {
    const { faces, plane } = this;
    const state = Float64Array.from(throughSlab(plane.state, 3 * plane.state.length));
    const along = (share: number): number => {
      const normals = new Float64Array(state.length);
      faces.addNormals(normals, 1, undefined, { state, share });
      return normals.reduce((sum, normal, slot) => sum + normal * state[slot], 0);
    };
    const areas = faces.areas();
    const area = areas.reduce((sum, own) => sum + own);
    const force = areas.reduce((sum, own, node) => sum + own * plane.pressure[node % plane.pressure.length], 0);
    return {
      time,
      pressure: force / area,
      displacement: along(0) / area,
      volumeChange: along(0.5),
      sacVolumeChanges: [],
    };
  }

  get inSlab(): WallRecord {
    const nodes = this.slab.footOf.length;
    const atSamples = (values: Float32Array): Float32Array =>
      Float32Array.from(this.sampleSources, (source) => values[source]);
    return {
      loop: this.loop,
      frames: this.frames.map(({ displacement, vonMises, principal, ...frame }) => ({
        ...frame,
        displacement: throughSlab(displacement, 3 * nodes),
        vonMises: throughSlab(vonMises, nodes),
        principal: throughSlab(principal, nodes),
      })),
      samples: {
        vonMises: atSamples(this.samples.vonMises),
        principal: atSamples(this.samples.principal),
        volumes: Float32Array.from(quadratureVolumes(this.slab)),
      },
    };
  }
}
