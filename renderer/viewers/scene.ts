import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import vtkBoundingBox from '@kitware/vtk.js/Common/DataModel/BoundingBox';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkGenericRenderWindow from '@kitware/vtk.js/Rendering/Misc/GenericRenderWindow';
import type { Camera } from '../../app/model/review.ts';
import { add, addScaled, normalize, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { LayerActor, LIGHT, type Colouring, type Layer, type Look } from './layer.ts';
import { boxOf, coarsened, hitsAlong, isEdgeOn } from './poly-data.ts';

export type { Colouring };

/** From the left, the front and the feet, with the LPS axes that then run across and up the screen. */
const VIEWS: { toEye: Vec3; up: Vec3; across: number; upright: number }[] = [
  { toEye: [1, 0, 0], up: [0, 0, 1], across: 1, upright: 2 },
  { toEye: [0, -1, 0], up: [0, 0, 1], across: 0, upright: 2 },
  { toEye: [0, 0, -1], up: [0, -1, 0], across: 0, upright: 1 },
];

/** Leaves room around the surface for labels and the legend. */
const MARGIN = 1.2;

/** The tangent of the angle by which a view is turned about the surface's longer side. */
export const SLANT = 0.7;

/** Without a graphics card, a surface of over twice so many triangles is coarsened to this while it is dragged. */
const DRAGGED_TRIANGLES = 12_000;

/** A wide line is drawn several times over, which is too slow there for more points than this. */
const MOST_WIDE_POINTS = 8000;

export const BACKGROUND: Vec3 = [17 / 255, 22 / 255, 28 / 255];

/** Part 1 is gold and part 2 blue. */
function regionsActor(regions: vtkPolyData): vtkActor {
  const colours = vtkColorTransferFunction.newInstance();
  colours.addRGBPoint(1, 1, 0.8, 0.25);
  colours.addRGBPoint(2, 0.35, 0.62, 0.95);
  const mapper = vtkMapper.newInstance({ useLookupTableScalarRange: true, colorByArrayName: 'Part' });
  mapper.setInputData(regions);
  mapper.setScalarModeToUsePointFieldData();
  mapper.setLookupTable(colours);
  const actor = vtkActor.newInstance();
  actor.setMapper(mapper);
  actor.getProperty().set(LIGHT);
  return actor;
}

/** A surface in 3D, drawn only when something changes: many computers draw it without a graphics card. */
export class Scene {
  /** Called when the user has moved the camera; with a graphics card, also while it moves. */
  onMove?: (camera: Camera) => void;
  /** Whether the camera has been placed. */
  isFramed = false;
  private readonly window = vtkGenericRenderWindow.newInstance({ background: BACKGROUND, listenWindowResize: false });
  private readonly renderer = this.window.getRenderer();
  /** Holds the layers. It draws over the surface, so that no other part of the vessel hides them. */
  private readonly front = vtkRenderer.newInstance({ layer: 1, preserveColorBuffer: true, interactive: false });
  private readonly container: HTMLElement;
  private readonly observer = new ResizeObserver(() => this.resize());
  private readonly onDraw: () => void;
  private readonly whole = this.addActor();
  private readonly rough = this.addActor();
  private readonly layers: LayerActor[] = [];
  private readonly embedded: LayerActor[] = [];
  private readonly isSoftware: boolean;
  private surface: Layer;
  private coarse?: vtkPolyData;
  private regions?: vtkActor;
  private state: 'unsized' | 'drawn' | 'stale' | 'disposed' = 'unsized';

  constructor(container: HTMLElement, surface: vtkPolyData, onDraw: () => void) {
    this.container = container;
    this.onDraw = onDraw;
    this.window.setContainer(container);
    const gl = this.canvas().getContext('webgl2', { powerPreference: 'high-performance' });
    if (!gl) {
      this.window.delete();
      throw new Error('The 3D view needs WebGL 2, which is switched off here. The numbers and the report do not.');
    }
    const maker = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
    this.isSoftware = /swiftshader|llvmpipe|basic render|software/i.test(maker);
    this.front.setActiveCamera(this.renderer.getActiveCamera());
    this.window.getRenderWindow().setNumberOfLayers(2);
    this.window.getRenderWindow().addRenderer(this.front);
    this.surface = { data: surface };
    this.showSurface(false);
    this.followDragging();
    this.observer.observe(container);
  }

  colour(look: Look): void {
    this.surface = { data: this.surface.data, ...look };
    // It shares the points and arrays, which may have been changed in place.
    this.coarse?.modified();
    this.showSurface(false);
    this.draw();
  }

  showLayers(layers: Layer[]): void {
    const affordable = layers.map((layer) =>
      this.isSoftware && layer.data.getNumberOfPoints() > MOST_WIDE_POINTS ? { ...layer, lineWidth: 1 } : layer,
    );
    const { inFront = [], embedded = [] } = Object.groupBy(affordable, ({ isEmbedded }) =>
      isEmbedded ? 'embedded' : 'inFront',
    );
    this.assign(inFront, this.layers, this.front);
    this.assign(embedded, this.embedded, this.renderer);
    this.front.setDraw(inFront.length > 0);
    this.draw();
  }

  showRegions(regions: vtkPolyData | undefined): void {
    if (this.regions) this.renderer.removeActor(this.regions);
    this.regions = regions && regionsActor(regions);
    if (this.regions) this.renderer.addActor(this.regions);
    this.draw();
  }

  /** The points of the surface, or of other triangles, at shares of the view's width and height from its top left. Nearest first. */
  hits(x: number, y: number, data = this.surface.data): Vec3[] {
    const { position } = this.camera();
    const ahead = this.renderer.normalizedDisplayToWorld(x, 1 - y, 0.5, this.aspect()) as Vec3;
    return hitsAlong(data, position, subtract(ahead, position));
  }

  camera(): Camera {
    const camera = this.renderer.getActiveCamera();
    return { position: camera.getPosition(), focalPoint: camera.getFocalPoint(), up: camera.getViewUp() };
  }

  look({ position, focalPoint, up }: Camera): void {
    const [now, wanted] = [Object.values(this.camera()).flat(), [position, focalPoint, up].flat()];
    if (this.isFramed && wanted.every((value, index) => Math.abs(value - now[index]) < 1e-9)) return;
    const camera = this.renderer.getActiveCamera();
    camera.setFocalPoint(...focalPoint);
    camera.setPosition(...position);
    camera.setViewUp(up);
    this.isFramed = true;
    this.draw();
  }

  /** Turns the camera about what it looks at (degrees), and moves it nearer by a factor. */
  turn(right: number, up: number, nearer: number): void {
    const camera = this.renderer.getActiveCamera();
    camera.azimuth(-right);
    camera.elevation(-up);
    camera.orthogonalizeViewUp();
    camera.dolly(nearer);
    this.draw();
    this.onMove?.(this.camera());
  }

  /** Looks along the LPS axis in which the surface is thinnest, which hides the least of it; aslant if that would show none. */
  resetView(): void {
    const shown = [...this.embedded, ...this.layers].filter(({ actor }) => actor.getVisibility());
    const { center, size: extents } = boxOf(this.surface.data, ...shown.map(({ actor }) => actor));
    const thinnest = extents.indexOf(Math.min(...extents));
    const { toEye, up, across, upright } = VIEWS[thinnest];
    const camera = this.renderer.getActiveCamera();
    const height = MARGIN * Math.max(extents[upright], extents[across] / this.aspect());
    const distance = height / 2 / Math.tan((camera.getViewAngle() * Math.PI) / 360) + extents[thinnest] / 2;
    const slant = isEdgeOn(this.surface.data, thinnest) ? SLANT : 0;
    const aside: Vec3 = [0, 0, 0];
    aside[extents[across] < extents[upright] ? across : upright] = slant;
    this.look({ position: addScaled(center, normalize(add(toEye, aside)), distance), focalPoint: center, up });
  }

  /** Where a point appears, as shares of the view's width and height from its top left. */
  project(point: Vec3): [number, number] {
    const [x, y] = this.renderer.worldToNormalizedDisplay(...point, this.aspect());
    return [x, 1 - y];
  }

  /** The canvas, freshly drawn. A browser clears it once the present task ends. */
  snapshot(): HTMLCanvasElement {
    this.fitDepth();
    this.renderer.updateLightsGeometryToFollowCamera();
    this.window.getRenderWindow().render();
    return this.canvas();
  }

  dispose(): void {
    this.state = 'disposed';
    this.observer.disconnect();
    this.window.delete();
  }

  private canvas(): HTMLCanvasElement {
    return this.window.getApiSpecificRenderWindow().getCanvas()!;
  }

  private fitDepth(): void {
    const [bounds, ofLayers] = [this.renderer, this.front].map((renderer) => renderer.computeVisiblePropBounds());
    if (vtkBoundingBox.isValid(ofLayers)) vtkBoundingBox.addBounds(bounds, ...ofLayers);
    this.renderer.resetCameraClippingRange(bounds);
  }

  private addActor(renderer = this.renderer): LayerActor {
    const added = new LayerActor();
    renderer.addActor(added.actor);
    return added;
  }

  private assign(layers: Layer[], actors: LayerActor[], renderer: vtkRenderer): void {
    while (actors.length < layers.length) actors.push(this.addActor(renderer));
    actors.forEach((actor, index) => actor.show(layers[index]));
  }

  private showSurface(isDragged: boolean): void {
    const { data } = this.surface;
    const isRough = isDragged && this.isSoftware && !this.regions && data.getNumberOfPolys() > 2 * DRAGGED_TRIANGLES;
    this.whole.show(isRough ? undefined : this.surface);
    this.rough.show(
      isRough ? { ...this.surface, data: (this.coarse ??= coarsened(data, DRAGGED_TRIANGLES)) } : undefined,
    );
  }

  private followDragging(): void {
    const interactor = this.window.getInteractor();
    interactor.onRenderEvent(this.onDraw);
    interactor.onStartAnimation(() => this.showSurface(true));
    interactor.onAnimation(() => this.fitDepth());
    if (!this.isSoftware) interactor.onAnimation(() => this.onMove?.(this.camera()));
    // The interactor draws once more after this.
    interactor.onEndAnimation(() => {
      this.showSurface(false);
      this.fitDepth();
      this.onMove?.(this.camera());
    });
  }

  private aspect(): number {
    return this.container.clientWidth / this.container.clientHeight || 1;
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.container;
    if (clientHeight === 0) return;
    const [width, height] = [clientWidth, clientHeight].map((length) => Math.floor(length * devicePixelRatio));
    this.window.getApiSpecificRenderWindow().setSize(width, height);
    if (this.state === 'unsized') this.state = 'drawn';
    if (!this.isFramed) this.resetView();
    this.draw();
  }

  /** Changes that are made together are drawn once. */
  private draw(): void {
    if (this.state !== 'drawn') return;
    this.state = 'stale';
    queueMicrotask(() => {
      if (this.state !== 'stale') return;
      this.state = 'drawn';
      this.snapshot();
      this.onDraw();
    });
  }
}
