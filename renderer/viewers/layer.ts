import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import type { ColourMapName } from '../../app/model/review.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { colourMap } from './colour-map.ts';

export interface Colouring {
  /** The name of a point array. */
  array: string;
  /** Absent if the array holds the colours themselves, as three bytes a point. */
  limits?: [number, number];
  map?: ColourMapName;
}

/** Triangles or lines, and how they are drawn. */
export interface Layer {
  data: vtkPolyData;
  colouring?: Colouring;
  /** Where there is no colouring. */
  colour?: Vec3;
  /** No shading, so that each colour is exactly the legend's. */
  isFlat?: boolean;
  hasEdges?: boolean;
  lineWidth?: number;
  /** Only the far side is drawn, which shows what lies within at none of the cost of transparency. */
  isOpened?: boolean;
  /** Below 1, only the near side is drawn, so that the far side's colours do not mix with it. */
  opacity?: number;
  /** It lies in space with the surface, which may hide it, and not in front of that. */
  isEmbedded?: boolean;
}

/** How a scene's own surface is drawn. */
export type Look = Pick<Layer, 'colouring' | 'isOpened' | 'opacity'>;

/** Mostly ambient, so that a colour on the wall stays close to the legend's. */
export const LIGHT = { ambient: 0.45, diffuse: 0.55 };
const WALL_COLOUR: Vec3 = [0.86, 0.55, 0.52];
const OPENED_COLOUR: Vec3 = [0.3, 0.33, 0.37];

/** An actor that keeps its buffers for as long as its layer's data and colouring stay the same. */
export class LayerActor {
  readonly actor = vtkActor.newInstance();
  private readonly mapper = vtkMapper.newInstance({
    interpolateScalarsBeforeMapping: true,
    useLookupTableScalarRange: true,
  });
  private shown?: { data: vtkPolyData; scale: string };

  constructor() {
    this.mapper.setScalarModeToUsePointFieldData();
    this.actor.setMapper(this.mapper);
  }

  show(layer: Layer | undefined): void {
    const { actor, mapper } = this;
    const isDrawn = layer !== undefined && layer.data.getNumberOfPoints() > 0;
    actor.setVisibility(isDrawn);
    if (!isDrawn) return;
    const { data, colouring, isFlat = false, hasEdges = false, lineWidth = 1, isOpened = false, opacity = 1 } = layer;
    const scale = `${colouring?.limits} ${colouring?.map}`;
    if (data !== this.shown?.data) mapper.setInputData(data);
    mapper.setScalarVisibility(colouring !== undefined);
    if (colouring) mapper.setColorByArrayName(colouring.array);
    if (colouring?.limits && scale !== this.shown?.scale)
      mapper.setLookupTable(colourMap(colouring.limits, colouring.map));
    this.shown = { data, scale };
    const property = actor.getProperty();
    property.set({ ...(isFlat ? { ambient: 1, diffuse: 0 } : LIGHT), lineWidth, lighting: !isFlat });
    // A deep shade of the faces' own colour, which then shows even where the cells are too small to see.
    const edgeColor = (layer.colour ?? WALL_COLOUR).map((channel) => 0.65 * channel ** 5);
    property.set({ edgeVisibility: hasEdges, edgeColor, frontfaceCulling: isOpened });
    property.set({ opacity, backfaceCulling: opacity < 1 });
    property.setColor(...(layer.colour ?? (isOpened ? OPENED_COLOUR : WALL_COLOUR)));
  }
}
