/** Powers of mass, length and time. */
export type Dimension = [number, number, number];

export interface Unit {
  /** The unit's size in SI. */
  factor: number;
  dimension: Dimension;
}

const MILLIMETRE_OF_MERCURY = 133.322387415;
const DARCY = 9.869233e-13;

const family = (dimension: Dimension, factors: Record<string, number>): [string, Unit][] =>
  Object.entries(factors).flatMap(([symbols, factor]) =>
    symbols.split(' ').map((symbol): [string, Unit] => [symbol, { factor, dimension }]),
  );

const SYMBOLS = new Map([
  ...family([1, 0, 0], { kg: 1, g: 1e-3, mg: 1e-6 }),
  ...family([0, 1, 0], { m: 1, dm: 0.1, cm: 0.01, mm: 1e-3, 'um micron': 1e-6, nm: 1e-9, 'in inch': 0.0254 }),
  ...family([0, 0, 1], { 's sec second': 1, 'ms msec': 1e-3, us: 1e-6, 'min minute': 60, 'h hr hour': 3600 }),
  ...family([0, 3, 0], { 'L liter litre': 1e-3, dL: 1e-4, cL: 1e-5, 'mL cc milliliter millilitre': 1e-6, uL: 1e-9 }),
  ...family([0, 3, 0], { nL: 1e-12 }),
  ...family([0, 0, 1], { 'd day': 86_400 }),
  ...family([0, 2, 0], { 'D darcy': DARCY, 'mD millidarcy': DARCY / 1000 }),
  ...family([0, 3, -1], { lpm: 1e-3 / 60 }),
  ...family([1, 1, -2], { 'N newton': 1, mN: 1e-3, kN: 1e3, 'dyn dyne': 1e-5 }),
  ...family([1, -1, -2], { 'Pa pascal': 1, uPa: 1e-6, mPa: 1e-3, hPa: 100, kPa: 1e3, MPa: 1e6, GPa: 1e9 }),
  ...family([1, -1, -2], { bar: 1e5, mbar: 100, 'Ba barye': 0.1, atm: 101325, Torr: 101325 / 760, psi: 6894.757293 }),
  ...family([1, -1, -2], { mmHg: MILLIMETRE_OF_MERCURY, cmHg: 10 * MILLIMETRE_OF_MERCURY }),
  ...family([1, -1, -2], { cmWater: 98.0665, mmWater: 9.80665 }),
  ...family([1, -1, -1], { 'P poise': 0.1, 'cP centipoise': 1e-3, Pas: 1, mPas: 1e-3 }),
  // A Wood unit is 1 mmHg per L/min, and a peripheral resistance unit 1 mmHg per mL/s.
  ...family([1, -4, -1], { 'WU Wood HRU': MILLIMETRE_OF_MERCURY * 6e4, PRU: MILLIMETRE_OF_MERCURY * 1e6 }),
]);

/** Capitals are forgiven only where one symbol is left: "ml" is mL, but "mpa" could be mPa or MPa. */
function lookUp(symbol: string): Unit | undefined {
  const singular = symbol.replace(/^([a-z]{3,})s$/i, '$1');
  const spelled = (text: string): Unit[] =>
    [...SYMBOLS].filter(([known]) => known.toLowerCase() === text.toLowerCase()).map(([, unit]) => unit);
  if (SYMBOLS.has(symbol) || symbol === 'MPas') return SYMBOLS.get(symbol);
  const matches = spelled(symbol).length > 0 ? spelled(symbol) : spelled(singular);
  return matches.length === 1 ? matches[0] : undefined;
}

const ONE: Unit = { factor: 1, dimension: [0, 0, 0] };

/** a · b^power */
const times = (a: Unit, b: Unit, power: number): Unit => ({
  factor: a.factor * b.factor ** power,
  dimension: a.dimension.map((own, axis) => own + power * b.dimension[axis]) as Dimension,
});

function tokenize(text: string): string[] {
  const plain = text
    .replace(/μ/gi, 'u')
    .replace(/([cm]m)\s*H2O/gi, '$1Water')
    .replace(/([cm]m)\s+Hg/gi, '$1Hg')
    .replace(/(Wood)(?:'?s)?\s+units?/gi, '$1')
    .replace(/\bper\b|[⁄∕]/gi, '/')
    .replace(/\^[({]([+-]?\d+)[)}]/g, '$1')
    .replace(/\^|\*\*/g, '')
    .replace(/[·⋅∙•×*]|[.-](?!\d)/g, ' ');
  return plain.match(/[a-z]+|[+-]?\d+|\S/gi) ?? [];
}

/** The sign of a factor's power, from the number of slashes before it and whether it directly follows one. */
type SlashRule = (slashes: number, followsSlash: boolean) => number;

const SLASH_RULES: SlashRule[] = [
  (slashes) => (slashes > 0 ? -1 : 1), // kg/m s and g/cm/s
  (slashes) => (slashes % 2 === 1 ? -1 : 1), // mmHg/L/min, meaning mmHg/(L/min)
  (_, followsSlash) => (followsSlash ? -1 : 1), // dyn/cm2 s, meaning (dyn/cm²) s
];

/** Consumes tokens up to the end, or through the bracket that closes this group. */
function readGroup(tokens: string[], rule: SlashRule, closer?: string): Unit | undefined {
  let product = ONE;
  let slashes = 0;
  let followsSlash = false;
  for (let token = tokens.shift(); token !== closer; token = tokens.shift()) {
    if (token === undefined) return undefined;
    if (token === '/' && !followsSlash) {
      slashes++;
      followsSlash = true;
      continue;
    }
    const factor = token === '(' ? readGroup(tokens, rule, ')') : token === '1' ? ONE : lookUp(token);
    if (!factor) return undefined;
    const power = /\d/.test(tokens[0] ?? '') ? Number(tokens.shift()) : 1;
    product = times(product, factor, power * rule(slashes, followsSlash));
    followsSlash = false;
  }
  return followsSlash ? undefined : product;
}

/** The usual readings of a unit, likeliest first; they differ in dimension where slashes are ambiguous. Empty if unknown. */
export const readUnit = (text: string): Unit[] => SLASH_RULES.flatMap((rule) => readGroup(tokenize(text), rule) ?? []);
