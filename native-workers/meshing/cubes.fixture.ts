import { distance } from '../../app/model/vec3.ts';

/** Unit cubes at the given corners, six cells each in mixed order; `tagOf` tags each square by its axis and level. */
export function cubes(corners, tagOf = () => undefined, tagNames = {}) {
  const [points, tets, faces, faceTags] = [[], [], [], []];
  const indexOf = (point) => {
    if (!points.some((other) => distance(other, point) === 0)) points.push(point);
    return points.findIndex((other) => distance(other, point) === 0);
  };
  for (const corner of corners) {
    for (const axes of ['012', '021', '102', '120', '201', '210']) {
      const path = [corner];
      for (const axis of axes) path.push(path.at(-1).with(axis, corner[axis] + 1));
      tets.push(...path.map(indexOf));
      for (const [axis, face] of [
        [axes[2], path.slice(0, 3)],
        [axes[0], path.slice(1)],
      ]) {
        const tag = tagOf(Number(axis), face[0][axis]);
        if (tag === undefined) continue;
        faces.push(...face.map(indexOf));
        faceTags.push(tag);
      }
    }
  }
  const packed = Float64Array.from([...points.flat(), 9, 9, 9]);
  return {
    points: packed,
    tets: Int32Array.from(tets),
    faces: Int32Array.from(faces),
    faceTags: Int32Array.from(faceTags),
    tagNames,
  };
}
