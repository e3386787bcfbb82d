import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Button, Group, Text } from '@mantine/core';
import { useEffect, useImperativeHandle, useReducer, useRef, useState } from 'react';
import type { KeyboardEvent, PointerEvent, ReactElement, ReactNode, Ref } from 'react';
import type { Camera } from '../../app/model/review.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { Colouring, Layer } from './layer.ts';
import { Scene } from './scene.ts';

export interface SceneLabel {
  text: string;
  position: Vec3;
  emphasis: boolean;
  /** Stands above and beside its place, at the end of a line. */
  isRaised?: boolean;
}

export interface SharedCamera {
  /** The view is framed by itself where this is absent. */
  camera?: Camera;
  onCamera?: (camera: Camera) => void;
}

interface Props extends SharedCamera {
  surface: vtkPolyData;
  colouring?: Colouring;
  labels: SceneLabel[];
  /** Drawn over the surface, coloured by its point array `Part`. */
  regions?: vtkPolyData;
  /** Closed curves, drawn even where the surface hides them. */
  outlines?: Vec3[][];
  /** Drawn in front of the surface. */
  layers?: Layer[];
  /** Leaves out the near side of the surface, to show the layers within it. */
  isOpened?: boolean;
  /** Of the surface; below 1 it shows the embedded layers within it. */
  opacity?: number;
  /** What the picture is called, for a screen reader. */
  title?: string;
  /** `beyond` is where the line of sight next meets what was picked. */
  onPick?: (point: Vec3, beyond?: Vec3) => void;
  /** What a click picks, if not the surface. */
  pickable?: vtkPolyData;
  /** Told how the view has framed itself, so that another can start from there. */
  onFramed?: (camera: Camera) => void;
  /** Laid over the picture at each draw. `project` gives shares of its width and height from the top left. */
  overlay?: (project: (point: Vec3) => [number, number]) => ReactNode;
  /** Leaves out the hint on how to move the view. */
  compact?: boolean;
  ref?: Ref<Scene | undefined>;
}

/** A press that moves further than this (pixels) turns the view, and picks nothing. */
const CLICK_SLACK = 4;

const NO_LAYERS: Layer[] = [];

/** Degrees to the right, degrees up, and how much nearer. */
const KEYS: Record<string, Vec3> = {
  ArrowLeft: [-15, 0, 1],
  ArrowRight: [15, 0, 1],
  ArrowUp: [0, 15, 1],
  ArrowDown: [0, -15, 1],
  '+': [0, 0, 1.25],
  '=': [0, 0, 1.25],
  '-': [0, 0, 0.8],
};

export function SurfaceView(props: Props): ReactElement {
  const { surface, colouring, labels, regions, outlines = [], layers = NO_LAYERS, isOpened, opacity } = props;
  const { onPick, pickable, camera, onCamera, overlay, compact, ref, title = 'The vessel wall in 3D' } = props;
  const container = useRef<HTMLDivElement>(null);
  const [scene, setScene] = useState<Scene>();
  const [draws, countDraw] = useReducer((count: number) => count + 1, 0);

  useEffect(() => {
    const created = new Scene(container.current!, surface, countDraw);
    setScene(created);
    return () => created.dispose();
  }, [surface]);
  useEffect(() => scene?.colour({ colouring, isOpened, opacity }), [scene, colouring, isOpened, opacity]);
  useEffect(() => scene?.showLayers(layers), [scene, layers]);
  useEffect(() => scene?.showRegions(regions), [scene, regions]);
  useEffect(() => camera && scene?.look(camera), [scene, camera]);
  useEffect(() => {
    if (scene) scene.onMove = onCamera;
  });
  useEffect(() => {
    if (!camera && scene?.isFramed) props.onFramed?.(scene.camera());
  }, [camera, scene, draws > 0, props.onFramed]);
  useImperativeHandle(ref, () => scene, [scene]);

  function press(event: KeyboardEvent): void {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    scene?.turn(...KEYS[event.key]);
  }

  function reset(): void {
    scene?.resetView();
    if (scene) onCamera?.(scene.camera());
  }

  const pressed = useRef([0, 0]);
  function release({ clientX, clientY }: PointerEvent): void {
    if (!onPick || Math.hypot(clientX - pressed.current[0], clientY - pressed.current[1]) > CLICK_SLACK) return;
    const { left, top, width, height } = container.current!.getBoundingClientRect();
    const [point, beyond] = scene?.hits((clientX - left) / width, (clientY - top) / height, pickable) ?? [];
    if (point) onPick(point, beyond);
  }

  return (
    <div className="scene" data-drawn={draws > 0}>
      <div
        className="scene-canvas"
        ref={container}
        role="img"
        aria-label={title}
        aria-description="The arrow keys turn it; plus and minus zoom."
        tabIndex={0}
        onKeyDown={press}
        style={onPick && { cursor: 'crosshair' }}
        onPointerDownCapture={({ clientX, clientY }) => (pressed.current = [clientX, clientY])}
        onPointerUpCapture={release}
      />
      {scene && draws > 0 && (
        <svg
          viewBox="0 0 1 1"
          preserveAspectRatio="none"
          aria-hidden
          style={{ position: 'absolute', inset: 0, width: '100%', height: '100%', pointerEvents: 'none' }}
        >
          {outlines.map((outline, index) => (
            <polygon
              key={index}
              points={outline.map((point) => scene.project(point)).join(' ')}
              fill="none"
              stroke="white"
              strokeWidth={1.5}
              strokeDasharray="5 3"
              vectorEffect="non-scaling-stroke"
            />
          ))}
        </svg>
      )}
      {scene &&
        draws > 0 &&
        labels.map(({ text, position, emphasis, isRaised }) => {
          const [x, y] = scene.project(position);
          return (
            <span
              key={text}
              className="scene-label"
              data-emphasis={emphasis}
              data-raised={isRaised}
              style={{ left: `${100 * x}%`, top: `${100 * y}%` }}
            >
              {text}
            </span>
          );
        })}
      {scene && draws > 0 && overlay?.((point) => scene.project(point))}
      <Group className="overlay" left={12} bottom={10} gap="sm">
        <Button size="compact-xs" variant="default" onClick={reset}>
          Reset view
        </Button>
        {!compact && (
          <Text size="xs" c="gray.5">
            Drag to turn · Shift-drag to move · Scroll to zoom
          </Text>
        )}
      </Group>
    </div>
  );
}
