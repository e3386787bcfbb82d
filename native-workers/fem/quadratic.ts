/** The corners at the ends of each mid-edge node, by the number of nodes of a cell. */
export const EDGES: Record<6 | 10, [number, number][]> = {
  6: [
    [0, 1],
    [1, 2],
    [2, 0],
  ],
  10: [
    [0, 1],
    [1, 2],
    [2, 0],
    [0, 3],
    [1, 3],
    [2, 3],
  ],
};

export const cornerCount = (size: 6 | 10): 3 | 4 => (size === 6 ? 3 : 4);

const edgesAt = (barycentric: number[]): [number, number][] => EDGES[barycentric.length === 3 ? 6 : 10];

/** The quadratic shape functions of a triangle or a tetrahedron. */
export const shapeValues = (at: number[]): number[] => [
  ...at.map((share) => share * (2 * share - 1)),
  ...edgesAt(at).map(([a, b]) => 4 * at[a] * at[b]),
];

/** Their derivatives along the edge from corner 0 to each other corner in turn. */
export const shapeSlopes = (at: number[]): number[][] =>
  at.slice(1).map((_, axis) => {
    const slope = (corner: number): number => Number(corner === axis + 1) - Number(corner === 0);
    return [
      ...at.map((share, corner) => (4 * share - 1) * slope(corner)),
      ...edgesAt(at).map(([a, b]) => 4 * (slope(a) * at[b] + at[a] * slope(b))),
    ];
  });

/** One point toward each corner, whose other coordinates are all `rest`. */
const orbit = (corners: number, rest: number): number[][] =>
  Array.from({ length: corners }, (_, own) =>
    Array.from({ length: corners }, (_, corner) => (corner === own ? 1 - (corners - 1) * rest : rest)),
  );

/** Of degree 2, with equal weights. */
export const cellPoints = (size: 6 | 10): number[][] =>
  size === 6 ? orbit(3, 1 / 6) : orbit(4, (5 - Math.sqrt(5)) / 20);

/** Of degree 4 on a triangle. The weights sum to 1. */
export const FACE_RULE: { at: number[]; weight: number }[] = [
  ...orbit(3, 0.445948490915965).map((at) => ({ at, weight: 0.223381589678011 })),
  ...orbit(3, 0.091576213509771).map((at) => ({ at, weight: 0.109951743655322 })),
];

const EDGE_OFFSET = 0.04550370412564965;

/** Of degree 5 on a tetrahedron, in 14 points. The weights sum to 1. */
export const FINE_CELL_RULE: typeof FACE_RULE = [
  ...orbit(4, 0.3108859192633006).map((at) => ({ at, weight: 0.11268792571801585 })),
  ...orbit(4, 0.09273525031089123).map((at) => ({ at, weight: 0.07349304311636196 })),
  ...EDGES[10].map((edge) => ({
    at: [0, 1, 2, 3].map((corner) => (edge.includes(corner) ? 0.5 - EDGE_OFFSET : EDGE_OFFSET)),
    weight: 0.04254602077708147,
  })),
];

/** ∫ NₐN_b over a straight cell of unit volume, by rows, from ∫ Π λᵢ^kᵢ = d! Π kᵢ! / (d + Σ kᵢ)!. */
export function unitMass(size: 6 | 10): number[] {
  const corners = cornerCount(size);
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  const integral = (factors: number[]): number =>
    [0, 1, 2, 3].reduce(
      (product, i) => product * factorial(factors.filter((j) => i === j).length),
      factorial(corners - 1),
    ) / factorial(corners - 1 + factors.length);
  const monomials: [number, number[]][][] = [
    ...Array.from({ length: corners }, (_, i): [number, number[]][] => [
      [2, [i, i]],
      [-1, [i]],
    ]),
    ...EDGES[size].map((edge): [number, number[]][] => [[4, edge]]),
  ];
  return monomials.flatMap((left) =>
    monomials.map((right) =>
      left.flatMap(([a, p]) => right.map(([b, q]) => a * b * integral([...p, ...q]))).reduce((sum, term) => sum + term),
    ),
  );
}

/** Adds a node on each edge of linear cells, `corners` a cell, where `middleOf` says or else halfway. */
export function withMidEdgeNodes(
  vertices: Float64Array,
  linear: Int32Array,
  corners: 3 | 4,
  middleOf?: (a: number, b: number) => number[] | undefined,
): { points: Float64Array; size: 6 | 10; cells: Int32Array; between: (a: number, b: number) => number } {
  const size = corners === 3 ? 6 : 10;
  const points = Array.from(vertices);
  const numbers = new Map<number, number>();
  const between = (a: number, b: number): number => {
    const key = Math.min(a, b) * vertices.length + Math.max(a, b);
    if (!numbers.has(key)) {
      numbers.set(key, points.length / 3);
      points.push(
        ...(middleOf?.(a, b) ?? [0, 1, 2].map((axis) => (vertices[3 * a + axis] + vertices[3 * b + axis]) / 2)),
      );
    }
    return numbers.get(key)!;
  };
  const cells = new Int32Array((size * linear.length) / corners);
  for (let cell = 0; cell < cells.length / size; cell++) {
    const own = linear.subarray(corners * cell, corners * (cell + 1));
    cells.set([...own, ...EDGES[size].map(([a, b]) => between(own[a], own[b]))], size * cell);
  }
  return { points: Float64Array.from(points), size, cells, between };
}
