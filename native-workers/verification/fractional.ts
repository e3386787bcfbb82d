import type { TimeScheme, Viscoelasticity } from '../../app/model/case-wall.ts';
import type { Figure } from '../../app/model/verification.ts';
import { fastConvolutionCost } from './fractional-cost.ts';
import {
  cubeError,
  elasticStretching,
  fractionalStretching,
  paperStretching,
  standardStretching,
} from './fractional-cube.ts';
import { convergenceOrder } from './order.ts';
import { below, within, type Verification } from './problem.ts';

type Method = Viscoelasticity['method'];

const METHOD_NAMES: Record<Method, string> = { fast: 'Fast convolution', 'grunwald-letnikov': 'Grünwald-Letnikov' };
const ORDERS: [Method, TimeScheme, number][] = [
  ['grunwald-letnikov', 'bdf2', 1],
  ['fast', 'newmark', 2],
  ['fast', 'bdf2', 2],
  ['fast', 'bdf3', 3],
];

/** With τ_ε = 0 the solid creates energy, and its vibrations grow. Those of so soft a cube are slower than the run. */
export async function orderInTime(order: number, method: Method, scheme: TimeScheme, cells?: number): Promise<number> {
  const viscoelastic = { order, strainTime: 0, stressTime: 0.025, method };
  const run = { scheme, viscoelastic, cells, duration: 0.4, youngModulus: 1 };
  // The first-order error shows only once the scheme's own is well below it.
  const counts = method === 'fast' ? [40, 80, 160, 320] : [640, 1280, 2560];
  const errors: number[] = [];
  for (const steps of counts) errors.push(await cubeError(paperStretching(viscoelastic), { ...run, steps }));
  return -convergenceOrder(counts, errors);
}

const LAWS = [
  { order: 0, name: 'the elastic law', exact: () => elasticStretching },
  { order: 1, name: 'the standard linear solid', exact: standardStretching },
  { order: 0.4, name: "Mittag-Leffler's relaxation", exact: fractionalStretching },
];

/** This cube is so stiff that its law, and not its mass, sets the displacement. */
async function lawError({ order, name, exact }: (typeof LAWS)[number], method: Method): Promise<Figure> {
  const viscoelastic = { order, strainTime: 0.05, stressTime: 0.025, method };
  const run = { scheme: 'bdf2', viscoelastic, duration: 0.2, steps: 200, youngModulus: 1e6 } as const;
  const label = `${METHOD_NAMES[method]}, α = ${order}: error against ${name}`;
  return below(label, await cubeError(exact(viscoelastic), run), method === 'fast' || !order ? 1e-6 : 5e-3);
}

/** The cube of Yu et al. (2016), section 3.1, with a wall that remembers. */
export const fractional: Verification = async ({ progress }) => {
  const parts: (() => Promise<Figure | Figure[]>)[] = [
    ...[0.3, 0.7].flatMap((order) =>
      ORDERS.map(([method, scheme, expected]) => async () => {
        const label = `${METHOD_NAMES[method]} with ${scheme}, α = ${order}: order in time`;
        return within(label, await orderInTime(order, method, scheme), expected, 0.1);
      }),
    ),
    ...LAWS.flatMap((law) => (['fast', 'grunwald-letnikov'] as const).map((method) => () => lawError(law, method))),
    fastConvolutionCost,
  ];
  const figures: (Figure | Figure[])[] = [];
  for (const part of parts) {
    progress(figures.length / parts.length);
    figures.push(await part());
  }
  return figures.flat();
};
