import './stenosis.css';
import { useRef, useState, type PointerEvent, type ReactElement, type ReactNode, type RefObject } from 'react';
import { addScaled, distance, normalize, type Vec3 } from '../../app/model/vec3.ts';
import type { Scene } from '../viewers/scene.ts';

interface Props {
  scene: RefObject<Scene | undefined>;
  /** In mm. Without it the pointer is left to the view. */
  radius?: number;
  /** The centres of the balls that a click or a drag has laid on the wall. */
  onStroke: (points: Vec3[]) => void;
  /** The view of `scene`. */
  children: ReactNode;
}

type Pixel = [number, number];

/** Balls lie this many radii apart, so that a stroke's edge is nearly straight. */
const SPACING = 0.6;
const LEAST_STEP_PIXELS = 4;

/**
 * Takes drags that begin on the wall; others still turn the view. A stroke is drawn over the picture until it ends,
 * since without a graphics card the wall is too slow to draw at each move.
 */
export function Brush({ scene, radius, onStroke, children }: Props): ReactElement {
  const stroke = useRef<{ pixels: Pixel[]; points: Vec3[] }>(undefined);
  const [pointer, setPointer] = useState<{ at: Pixel; size: number }>();

  /** Where the pointer is, and the brush's radius in pixels at the depth of the last ball or the view's middle. */
  function follow({ clientX, clientY, currentTarget }: PointerEvent): { at: Pixel; size: number } {
    const { left, top, height } = currentTarget.getBoundingClientRect();
    const { focalPoint, up } = scene.current!.camera();
    const near = stroke.current?.points.at(-1) ?? focalPoint;
    const [low, high] = [near, addScaled(near, normalize(up), radius!)].map(
      (point) => scene.current!.project(point)[1],
    );
    const followed = { at: [clientX - left, clientY - top] as Pixel, size: Math.abs(high - low) * height };
    setPointer(followed);
    return followed;
  }

  const hit = ({ currentTarget: { clientWidth, clientHeight } }: PointerEvent, [x, y]: Pixel): Vec3 | undefined =>
    scene.current!.hits(x / clientWidth, y / clientHeight)[0];

  function press(event: PointerEvent): void {
    const isOnPicture = (event.target as Element).closest('.scene-canvas');
    if (!isOnPicture || event.button !== 0 || event.shiftKey || event.ctrlKey) return;
    const { at } = follow(event);
    const point = hit(event, at);
    if (!point) return;
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
    stroke.current = { pixels: [at], points: [point] };
  }

  function move(event: PointerEvent): void {
    if (!scene.current) return;
    const { at, size } = follow(event);
    if (!stroke.current) return;
    const { pixels, points } = stroke.current;
    const [x, y] = pixels.at(-1)!;
    const share = Math.max(LEAST_STEP_PIXELS, SPACING * size) / Math.hypot(at[0] - x, at[1] - y);
    for (let along = share; along <= 1; along += share) {
      pixels.push([x + along * (at[0] - x), y + along * (at[1] - y)]);
      const point = hit(event, pixels.at(-1)!);
      if (point && points.every((other) => distance(other, point) > (SPACING * radius!) / 2)) points.push(point);
    }
  }

  function release(): void {
    if (stroke.current) onStroke(stroke.current.points);
    stroke.current = undefined;
    setPointer(undefined);
  }

  const handlers = { onPointerDownCapture: press, onPointerMove: move, onLostPointerCapture: release };
  return (
    <div
      className="brush"
      data-active={radius !== undefined}
      onPointerLeave={() => setPointer(undefined)}
      {...(radius !== undefined && handlers)}
    >
      {children}
      {radius !== undefined && pointer && (
        <svg className="brush-marks" aria-hidden>
          {stroke.current && (
            <path d={`M${[...stroke.current.pixels, pointer.at].join('L')}`} strokeWidth={2 * pointer.size} />
          )}
          <circle cx={pointer.at[0]} cy={pointer.at[1]} r={pointer.size} />
        </svg>
      )}
    </div>
  );
}
