// NIPG face terms. With weights ω by the two normal permeabilities, and [x] the own value less the other's:
//   total flux     F = {−λ K∇p + λᵢ K b}·n + γ {λ} [p]
//   injected flux  W = f(upwind) F + G − {d K∇s}·n + γ d({s}) [s], where G is buoyancy, with each fluid's own upwind mobility
// d is 0 at both ends of the range of s, so with {d} in the penalty a sharp interface would never begin to soak.
// They multiply ψ, and ω λ [p] and ω (λᵢ [p] + d [s]) multiply K∇ψ·n.
import { doubleAt } from './lanes';
import {
  DIFFUSIVITY,
  expand,
  findMobilities,
  FLUXES,
  fractionSlope,
  INJECTED,
  PRESSURE,
  quads,
  RESIDENT,
  SATURATION,
  totalMobility,
  VALUES,
} from './two-phase-point';
import { addDerivative, addResidual, withJacobian } from './two-phase-rows';

/** The face in hand: the own side's ω, γ, and K b·n on each side. */
let omega: f64, penalty: f64, ownLift: f64, otherLift: f64;
/** At the last point, times its weight: the fluxes, and the total one that the own cell's fields alone would give. */
export let totalFlux: f64, injectedFlux: f64, ownFlux: f64;

export function openFace(weight: f64, gamma: f64, own: f64, other: f64): void {
  omega = weight;
  penalty = gamma;
  ownLift = own;
  otherLift = other;
}

function addBlock(
  equation: usize,
  field: usize,
  own: usize,
  side: usize,
  place: usize,
  weight: f64,
  a: f64,
  b: f64,
  c: f64,
): void {
  addDerivative(
    equation,
    place,
    field,
    own + VALUES,
    own + FLUXES,
    side + VALUES,
    side + FLUXES,
    weight * a,
    weight * b,
    weight * c,
  );
}

/** Both points' fluxes are K∇ψ·n. `middle` is room for mobilities. The places are the two cells' among the own one's neighbours. */
export function addInnerPoint(
  weight: f64,
  own: usize,
  other: usize,
  middle: usize,
  ownState: usize,
  otherState: usize,
  ownPlace: usize,
  otherPlace: usize,
): void {
  const pressureJump = doubleAt(own, PRESSURE) - doubleAt(other, PRESSURE),
    jump = doubleAt(own, SATURATION) - doubleAt(other, SATURATION);
  const ownPush = expand(ownState, own + FLUXES),
    otherPush = expand(otherState, other + FLUXES);
  const ownSlope = expand(ownState + 32 * quads, own + FLUXES),
    otherSlope = expand(otherState + 32 * quads, other + FLUXES);
  const mobility = totalMobility(own, 0),
    injected = doubleAt(own, INJECTED),
    diffusivity = doubleAt(own, DIFFUSIVITY);
  findMobilities(middle, doubleAt(own, SATURATION) - 0.5 * jump);
  const hold = 0.5 * penalty * (mobility + totalMobility(other, 0)),
    soak = penalty * doubleAt(middle, DIFFUSIVITY);
  const total =
    omega * (injected * ownLift - mobility * ownPush) +
    (1 - omega) * (doubleAt(other, INJECTED) * otherLift - totalMobility(other, 0) * otherPush) +
    hold * pressureJump;
  totalFlux = weight * total;
  ownFlux = weight * (injected * ownLift - mobility * ownPush);
  const upwind = total >= 0 ? own : other,
    fraction = doubleAt(upwind, INJECTED) / totalMobility(upwind, 0);
  const lift = omega * ownLift + (1 - omega) * otherLift,
    from = lift >= 0 ? own : other,
    to = lift >= 0 ? other : own;
  const rising = doubleAt(from, INJECTED),
    sinking = doubleAt(to, RESIDENT),
    share = rising + sinking == 0 ? 0 : 1 / (rising + sinking);
  const carried =
    fraction * total +
    lift * rising * sinking * share +
    soak * jump -
    omega * diffusivity * ownSlope -
    (1 - omega) * doubleAt(other, DIFFUSIVITY) * otherSlope;
  addResidual(0, weight * total, own + VALUES, weight * omega * mobility * pressureJump, own + FLUXES);
  addResidual(
    1,
    weight * carried,
    own + VALUES,
    weight * omega * (injected * pressureJump + diffusivity * jump),
    own + FLUXES,
  );
  for (let k = 0; k < 2 && withJacobian; k++) {
    const side = k ? other : own,
      place = k ? otherPlace : ownPlace,
      sign: f64 = k ? -1 : 1,
      mine: f64 = k ? 0 : omega,
      its: f64 = k ? 1 - omega : omega;
    const conductance = -its * totalMobility(side, 0);
    const totalBySaturation =
      its * doubleAt(side, INJECTED + 1) * (k ? otherLift : ownLift) +
      totalMobility(side, 1) * (0.5 * penalty * pressureJump - its * (k ? otherPush : ownPush));
    let bySaturation =
      fraction * totalBySaturation +
      sign * soak +
      0.5 * penalty * jump * doubleAt(middle, DIFFUSIVITY + 1) -
      doubleAt(side, DIFFUSIVITY + 1) * its * (k ? otherSlope : ownSlope);
    if (side == upwind) bySaturation += fractionSlope(side) * total;
    bySaturation +=
      lift *
      share *
      share *
      (side == from
        ? doubleAt(side, INJECTED + 1) * sinking * sinking
        : doubleAt(side, RESIDENT + 1) * rising * rising);
    addBlock(0, 0, own, side, place, weight, sign * hold, conductance, sign * omega * mobility);
    addBlock(0, 1, own, side, place, weight, totalBySaturation, 0, mine * totalMobility(own, 1) * pressureJump);
    addBlock(1, 0, own, side, place, weight, fraction * sign * hold, fraction * conductance, sign * omega * injected);
    addBlock(
      1,
      1,
      own,
      side,
      place,
      weight,
      bySaturation,
      -its * doubleAt(side, DIFFUSIVITY),
      sign * omega * diffusivity +
        mine * (doubleAt(own, INJECTED + 1) * pressureJump + doubleAt(own, DIFFUSIVITY + 1) * jump),
    );
  }
}

/** `condition` is 1 if it gives the pressure and 0 if the outward flux, that value, and the injected share of what enters. */
export function addOuterPoint(weight: f64, own: usize, state: usize, place: usize, condition: usize): void {
  const isHeld = doubleAt(condition, 0),
    jump = isHeld * (doubleAt(own, PRESSURE) - doubleAt(condition, 1));
  const mobility = totalMobility(own, 0),
    injected = doubleAt(own, INJECTED),
    drive = penalty * jump - expand(state, own + FLUXES);
  const total = isHeld != 0 ? mobility * drive + injected * ownLift : doubleAt(condition, 1);
  const fraction = total > 0 ? injected / mobility : doubleAt(condition, 2);
  totalFlux = weight * total;
  injectedFlux = fraction * totalFlux;
  ownFlux = weight * (injected * ownLift + mobility * (drive - penalty * jump));
  addResidual(0, totalFlux, own + VALUES, weight * mobility * jump, own + FLUXES);
  addResidual(1, injectedFlux, own + VALUES, weight * injected * jump, own + FLUXES);
  if (!withJacobian) return;
  const bySaturation = isHeld * (totalMobility(own, 1) * drive + doubleAt(own, INJECTED + 1) * ownLift),
    held = isHeld * mobility;
  addBlock(0, 0, own, own, place, weight, held * penalty, -held, held);
  addBlock(0, 1, own, own, place, weight, bySaturation, 0, totalMobility(own, 1) * jump);
  addBlock(1, 0, own, own, place, weight, fraction * held * penalty, -fraction * held, isHeld * injected);
  addBlock(
    1,
    1,
    own,
    own,
    place,
    weight,
    fraction * bySaturation + (total > 0 ? fractionSlope(own) * total : 0),
    0,
    doubleAt(own, INJECTED + 1) * jump,
  );
}
