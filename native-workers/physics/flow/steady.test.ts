import { describe, expect, it, vi } from 'vitest';
import { InputError } from '../../../app/model/errors.ts';
import { constant } from '../harmonics.ts';
import { ductMesh, ductProblem } from './duct.fixture.ts';
import { fixedPressure } from './problem.ts';
import { simulateFlow } from './simulate.ts';
import { approachByPicard, iterateByNewton } from './steady/newton.ts';
import { stepInPseudoTime } from './steady/pseudo-time.ts';

vi.mock('./steady/newton.ts', { spy: true });
vi.mock('./steady/pseudo-time.ts', { spy: true });

const narrowed = ductMesh([24, 5, 5], (x, y, z) => {
  const width = 4 - 2.2 * Math.exp(-(((x - 0.3) / 0.1) ** 2));
  return [30 * x, width * y, width * (z - 0.5)];
});

async function solve(solver, flow = 2e-6, condition = { ...fixedPressure(0), proximal: 1e9 }) {
  const log = [];
  const { checks, openings } = await simulateFlow({
    problem: ductProblem(narrowed, { flow: constant(flow), condition }),
    solver,
    threads: 1,
    progress: (_, detail) => log.push(detail),
  });
  const drop = openings[narrowed.inlet].pressure[0] - openings[narrowed.outlet].pressure[0];
  return { ...checks.find(({ name }) => name === 'convergence'), drop, log: log.join('\n') };
}

const usual = await solve({});

describe('the search for a steady state', () => {
  it("starts with Newton's method", () => expect(usual.message).toMatch(/found by Newton's method:/));

  it.each([
    ['newton', "Newton's method"],
    ['pseudo-time', 'pseudo-time stepping'],
    ['aspin', 'ASPIN'],
    ['two-level-aspin', 'two-level ASPIN'],
  ])('finds the same flow by %s, and says so', async (steadyMethod, name) => {
    const { level, message, log, drop } = await solve({ steadyMethod });
    expect(level).toBe('ok');
    expect(message).toContain(`by ${name}:`);
    expect(log).toContain(`steady state by ${name},`);
    expect(drop / usual.drop).toBeCloseTo(1, 4);
  });

  it("turns to pseudo-time where Newton's method stalls", async () => {
    const { message, log } = await solve({}, 4e-5);
    expect(message).toMatch(/found by pseudo-time stepping, after Newton's method stalled/);
    expect(log).toMatch(/by pseudo-time stepping \(Newton's method stalled/);
  });

  it('fails its check, naming each method, if none converges', async () => {
    const { level, message } = await solve({ nonlinearTolerance: 1e-30 });
    expect(level).toBe('failed');
    expect(message).toMatch(/No steady state.*Newton's method.*pseudo-time stepping did not settle/);
  });

  it('turns to ASPIN where both fail, and warns that a real flow may leave its state', async () => {
    vi.mocked(iterateByNewton).mockReturnValueOnce('stalled');
    vi.mocked(stepInPseudoTime).mockImplementationOnce((search) => {
      approachByPicard(search, Infinity);
      return 'did not settle';
    });
    const { level, message, drop } = await solve({});
    expect(level).toBe('warning');
    expect(message).toMatch(/by two-level ASPIN, after .* pseudo-time stepping did not settle.*real flow would leave/);
    expect(drop / usual.drop).toBeCloseTo(1, 3);
  });

  it('refuses two levels without a coarse space', () =>
    expect(solve({ steadyMethod: 'two-level-aspin', coarseSpace: 'none' })).rejects.toThrow(InputError));
});
