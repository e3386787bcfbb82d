/** Merges points with equal coordinates. `newIndex` gives each old point's place among the merged ones. */
export function weldPoints(packed: ArrayLike<number>): { points: Float64Array; newIndex: Int32Array } {
  // An open hash table, since a Map of a large surface's points would outgrow the heap.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(packed.length / 2 + 2))).fill(-1);
  const points = new Float64Array(packed.length);
  const words = new Int32Array(points.buffer);
  let count = 0;
  function isSame(a: number, b: number): boolean {
    for (let word = 0; word < 6; word++) if (words[6 * a + word] !== words[6 * b + word]) return false;
    return true;
  }
  const newIndex = new Int32Array(packed.length / 3).map((_, old) => {
    // Adding 0 turns −0 into 0.
    for (let axis = 0; axis < 3; axis++) points[3 * count + axis] = packed[3 * old + axis] + 0;
    let hash = 0;
    for (let word = 0; word < 6; word++) {
      hash = Math.imul(hash ^ words[6 * count + word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] < 0) return (slots[slot] = count++);
      if (isSame(slots[slot], count)) return slots[slot];
    }
  });
  return { points: points.slice(0, 3 * count), newIndex };
}
