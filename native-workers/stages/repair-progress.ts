import type { TaskContext } from './stage-runner.ts';

/** Says that a step is of the repaired lumen, and keeps its solver's samples out of the plots of the unrepaired one. */
export const ofRepairedLumen = ({ threads, progressOf }: TaskContext): TaskContext => ({
  threads,
  progressOf(stage) {
    const progress = progressOf(stage);
    return (fraction, detail) => progress(fraction, detail ? `repaired lumen, ${detail}` : 'repaired lumen');
  },
});
