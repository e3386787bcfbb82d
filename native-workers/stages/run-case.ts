import { join } from 'node:path';
import { DEFAULT_ERROR_BARS } from '../../app/model/case-error-bars.ts';
import { inputPaths } from '../../app/model/case.ts';
import { InputError } from '../../app/model/errors.ts';
import { PRIVATE_FOLDER, type RunOutput, type RunRequest } from '../../app/model/job.ts';
import { FIGURES_FILE } from '../../app/model/report-figures.ts';
import type { Summary } from '../../app/model/summary.ts';
import { VERSION } from '../../app/model/version.ts';
import { ArtifactStore } from './artifact-store.ts';
import { encodingChecks, readCaseFile } from './case-file.ts';
import { ofRepairedLumen } from './repair-progress.ts';
import { ResultFolder } from './result-folder.ts';
import { StageRunner, type TaskContext } from './stage-runner.ts';
import { caseChecks, defaultsOf } from './summarize.ts';

/** A run loads only its own study. */
const STUDIES = {
  flow: async () => (await import('./run-flow.ts')).runFlow,
  perfusion: async () => (await import('./run-perfusion.ts')).runPerfusion,
  wall: async () => (await import('./run-wall.ts')).runWall,
  fsi: async () => (await import('./run-fsi.ts')).runFsi,
  'two-phase': async () => (await import('./run-two-phase.ts')).runTwoPhase,
};

/** Writes every result file but the reports, for which it returns the figures. summary.json is written last. */
export async function runCase(request: RunRequest, context: TaskContext): Promise<RunOutput> {
  const { caseFile, outDir, until, cacheDir = join(outDir, PRIVATE_FOLDER) } = request;
  const started = performance.now();
  const theCase = readCaseFile(caseFile);
  if (theCase.twoPhase && request.errorBars)
    throw new InputError('--error-bars: a two-phase study has none. Run it again with more refinements, and compare.');
  if (theCase.solver.engine === 'petsc' && !until) (await import('./on-ranks.ts')).requirePetsc();
  const results = new ResultFolder(outDir, [caseFile, ...inputPaths(theCase)]);
  const runner = new StageRunner(theCase, new ArtifactStore(cacheDir), context);
  const forecaster = new StageRunner(theCase, new ArtifactStore(join(cacheDir, 'forecast')), context);
  const repairer = new StageRunner(theCase, new ArtifactStore(join(cacheDir, 'repaired')), ofRepairedLumen(context));
  const run = { caseFile, theCase, runner, forecaster, repairer, results, threads: context.threads };

  const runStudy = await STUDIES[theCase.study]();
  const { findings, figures } = await runStudy(run, until);
  const errorBars = theCase.errorBars ?? (request.errorBars && DEFAULT_ERROR_BARS);
  if (errorBars && !until) {
    const { addErrorBars } = await import('./error-bars/error-bars.ts');
    await addErrorBars({ run, findings, runStudy, cacheDir }, errorBars);
  }
  if (figures) {
    results.write(FIGURES_FILE, JSON.stringify(figures));
    results.reserve('report.html');
    results.reserve('report.pdf');
  }

  results.reserve('summary.json');
  const { checks, assumptions, ...measures } = findings;
  const { solution: solveSeconds, ...seconds } = runner.seconds;
  const summary: Summary = {
    format: 1,
    version: VERSION,
    name: theCase.name,
    study: theCase.study,
    ...measures,
    checks: [...encodingChecks(caseFile), ...caseChecks(theCase), ...checks],
    assumptions,
    defaults: defaultsOf(theCase),
    reused: [...new Set(runner.reused)],
    files: results.files,
    peakMemory_MB: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
    time_s: {
      mesh: findings.mesh ? 0 : seconds['wall-mesh'],
      ...seconds,
      solve:
        theCase.fsi && !until
          ? (solveSeconds ?? 0) + seconds['fsi-solution']!
          : (solveSeconds ?? seconds['wall-solution']),
      total: (performance.now() - started) / 1000,
    },
  };
  results.write('summary.json', `${JSON.stringify(summary, undefined, 2)}\n`);
  return { summary, figures };
}
