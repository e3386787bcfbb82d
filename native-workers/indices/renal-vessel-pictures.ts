import type { Surface } from '../../app/model/anatomy.ts';
import type { KeyedPicture, KidneyPanel } from '../../app/model/report-figures.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { brightness, paintSamples, PAPER, scenesOf, viewOf, type Colour, type Scene } from './paint.ts';
import { sampleLabels, SAMPLES } from './rasterize.ts';

/** The walls of artery and vein, with two flags at each point, as in surface.vtp. */
export type VesselWalls = Surface & { vein: ArrayLike<number>; synthetic: ArrayLike<number> };

export const CAPSULE = [196, 150, 128];
/** Indexed by `kindsOf`. */
const KINDS = [
  { text: 'Artery', colour: [200, 30, 40] },
  { text: 'Artery, grown (synthetic)', colour: [240, 90, 70], isStriped: true },
  { text: 'Vein', colour: [30, 80, 190] },
  { text: 'Vein, grown (synthetic)', colour: [70, 135, 240], isStriped: true },
];
/** Pixels from one stripe to the next. */
const STRIPE_PERIOD = 6;

const kindsOf = ({ vein, synthetic }: VesselWalls): Uint8Array =>
  Uint8Array.from(vein, (isVein, point) => 2 * isVein + synthetic[point]);

const mix = (under: Colour, over: Colour, share: number): Colour =>
  under.map((channel, i) => channel + share * (over[i] - channel));

/** The vessels seen through the capsule, which is the more opaque the more it is seen edge-on. */
export function paintThroughCapsule(capsule: Scene, vessels: VesselWalls, ground: Colour): Buffer {
  const { camera } = capsule;
  const [{ raster, facing }] = scenesOf(vessels, [camera]);
  const kinds = sampleLabels(raster, vessels, kindsOf(vessels));
  const row = SAMPLES * camera.width;
  const vesselColour = (sample: number): Colour => {
    const { colour, isStriped } = KINDS[kinds[sample]];
    const phase = (((sample % row) + Math.floor(sample / row)) / (SAMPLES * STRIPE_PERIOD)) % 1;
    const lit = colour.map((channel) => channel * brightness(facing[sample]));
    return isStriped && phase < 0.3 ? mix(lit, PAPER, 0.6) : lit;
  };
  const colourOf = (sample: number): Colour => {
    const behind = kinds[sample] < 0 ? ground : vesselColour(sample);
    if (capsule.raster.nearest[sample] <= raster.nearest[sample]) return behind;
    return mix(behind, CAPSULE, 0.2 + 0.6 * (1 - Math.abs(capsule.facing[sample])) ** 2);
  };
  const lightAt = (sample: number): number => (kinds[sample] < 0 && capsule.raster.triangles[sample] < 0 ? NaN : 1);
  return paintSamples(camera, colourOf, lightAt, ground);
}

/** Both vessels from each side, then the artery alone, which the vein hides in part. */
export function drawVessels(capsuleScenes: Scene[], vessels: VesselWalls): KeyedPicture {
  const panel = (scene: Scene, walls: VesselWalls, shows: KidneyPanel['shows']): KidneyPanel => ({
    ...viewOf(scene.camera, []),
    shows,
    image: paintThroughCapsule(scene, walls, PAPER).toString('base64'),
  });
  const artery = selectTriangles(vessels, (triangle) => !vessels.vein[vessels.triangles[3 * triangle]]);
  const present = new Set(kindsOf(vessels));
  return {
    panels: [
      ...capsuleScenes.map((scene) => panel(scene, vessels, 'whole')),
      panel(capsuleScenes[0], { ...vessels, ...artery }, 'artery'),
    ],
    key: KINDS.filter((_, kind) => present.has(kind)).map((kind) => ({ ...kind, colour: `rgb(${kind.colour})` })),
  };
}
