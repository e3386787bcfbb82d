import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const FILES = '{app,bench,main,native-workers,renderer,scripts}/**/*.test.ts';
const mocks = (file: string): boolean =>
  /\bvi\.(mock|doMock)\(/.test(readFileSync(join(import.meta.dirname, file), 'utf8'));
/** Mocks need Vite's runner, and so do the renderer's imports, which only a bundler resolves. */
const NEEDING_VITE = globSync(FILES, { cwd: import.meta.dirname })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.startsWith('renderer/') || mocks(file));

/** These run whole cases or processes. Started last, one would leave the other cores idle. */
const LONG = /\/(app\/(api|cli|jobs)|bench|native-workers\/(stages|physics|verification))\//;

class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId, project }: TestSpecification): number =>
      project.config.isolate ? 0 : LONG.test(moduleId) ? 1 : 2;
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

const common = {
  testTimeout: 240_000,
  hookTimeout: 240_000,
  unstubEnvs: true,
  unstubGlobals: true,
  tags: [{ name: 'anatomy', description: 'Further real scans and surfaces, which `npm test -- anatomy` runs.' }],
};

export default defineConfig({
  test: {
    // The default leaves a core idle, which doubles the time on two.
    maxWorkers: '100%',
    sequence: { sequencer: LongFirst },
    projects: [
      {
        // Node.js loads these itself, once a process. Under Vite's runner each use of an import calls a getter, which slows numerical code.
        test: {
          ...common,
          name: 'plain',
          include: [FILES],
          exclude: NEEDING_VITE,
          isolate: false,
          experimental: { viteModuleRunner: false, nodeLoader: false },
        },
      },
      { test: { ...common, name: 'vite', include: NEEDING_VITE } },
    ],
  },
});
