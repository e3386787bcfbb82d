import type { ErrorBarSettings } from '../../../app/model/case-error-bars.ts';
import type { Check } from '../../../app/model/check.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { inflowOf } from '../../../app/model/library-indices.ts';
import {
  CAUSES,
  ERROR_BARS_MEANING,
  type Cause,
  type ErrorBarsSummary,
  type VariantSummary,
} from '../../../app/model/summary-error-bars.ts';
import type { Findings, Outcome, Run } from '../study.ts';
import { rangeChecks } from './checks.ts';
import { planVariants, type Variant } from './plan.ts';
import { cellsOf, rangesOf, type Varied } from './ranges.ts';
import { runOfVariant } from './variant-run.ts';
import { HELD_BACK } from './variation.ts';

export interface SolvedRun {
  run: Run;
  findings: Findings;
  runStudy(run: Run): Promise<Outcome>;
  cacheDir: string;
}

interface Tried {
  summary: VariantSummary;
  checks: Check[];
  /** Absent if it failed. */
  findings?: Findings;
}

const meanMove = ({ lumen: before }: Findings, { lumen: after }: Findings): number =>
  (1000 * (after.volume_mL - before.volume_mL)) / ((after.area_mm2 + before.area_mm2) / 2);

/** A study that passed over a variation would give a range of no width. */
function requireEffect({ variation = {} }: Variant, base: Findings, found: Findings): void {
  const { wallOffset, inflowFactor } = variation;
  const isMoved = !wallOffset || meanMove(base, found) / wallOffset > 0;
  const isScaled = !inflowFactor || (inflowOf(found) / inflowOf(base) - 1) / (inflowFactor - 1) > 0.1;
  if (!isMoved || !isScaled) throw new ComputationError('This study did not take up the change.');
}

async function tryVariant(solved: SolvedRun, run: Run, cause: Cause, variant: Variant): Promise<Tried> {
  const { name } = variant;
  const base = solved.findings;
  const isNew = (check: Check): boolean =>
    check.level !== 'ok' && !base.checks.some(({ name, level }) => name === check.name && level === check.level);
  try {
    const { findings } = await solved.runStudy(run);
    const doubts = findings.checks.filter(isNew);
    const failure = doubts.find(({ level }) => level === 'failed');
    if (failure) throw new ComputationError(failure.message);
    requireEffect(variant, base, findings);
    const solves = Object.keys(run.runner.seconds).filter((stage) => stage.endsWith('solution'));
    const isReused = solves.every((stage) => run.runner.reused.some((reused) => reused === stage));
    const summary: VariantSummary = {
      ...{ name, cause, state: isReused ? 'reused' : 'solved' },
      warnings: [...new Set(doubts.map((check) => check.name))],
      cells: cellsOf(findings, 'flow') ?? cellsOf(findings, 'wall'),
      moved_mm: cause === 'wall' ? meanMove(base, findings) : undefined,
    };
    return { summary, findings, checks: doubts.filter((check) => check.name === HELD_BACK) };
  } catch (error) {
    const reason = (error instanceof Error ? error.message : String(error)).replaceAll(`${run.caseFile}: `, '');
    const message = `The run with the ${name} failed, so the ranges may be wider than shown. ${reason}`;
    return {
      summary: { name, cause, state: 'failed', warnings: [] },
      checks: [{ name: 'error-bars', level: 'warning', message }],
    };
  }
}

/** Runs the study again for each variant, and adds the ranges and their checks to the findings of the case as it is. */
export async function addErrorBars(solved: SolvedRun, settings: ErrorBarSettings): Promise<void> {
  const { run, findings, cacheDir } = solved;
  const plans = planVariants(run.theCase, settings, findings);
  const count = CAUSES.flatMap((cause) => plans[cause].variants).filter(Boolean).length;
  const tried: Tried[] = [];
  const varied: Varied = {};
  await run.runner.step('error-bars', async (progress) => {
    for (const cause of CAUSES) {
      for (const variant of plans[cause].variants) {
        if (variant) {
          const own = runOfVariant(run, variant, cacheDir, (fraction, detail) =>
            progress((tried.length + fraction) / count, `${variant.name} (${tried.length + 1} of ${count}), ${detail}`),
          );
          tried.push(await tryVariant(solved, own, cause, variant));
        }
        (varied[cause] ??= []).push(variant ? tried.at(-1)!.findings : findings);
      }
    }
  });

  const causes = CAUSES.map((cause) => [cause, { ...plans[cause], variants: undefined }]);
  const errorBars: ErrorBarsSummary = {
    meaning: ERROR_BARS_MEANING,
    causes: Object.fromEntries(causes),
    variants: tried.map(({ summary }) => summary),
    indices: rangesOf(findings, varied),
  };
  findings.errorBars = errorBars;
  findings.checks.push(...tried.flatMap(({ checks }) => checks), ...rangeChecks(errorBars, findings));
  if (findings.repair) findings.assumptions.push('The error bars are of the lumen as it is, and not of its repair.');
}
