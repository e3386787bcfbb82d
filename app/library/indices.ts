import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { CheckLevel } from '../model/check.ts';
import { inflowOf, LIBRARY_INDICES, lumenOf, partOfIndex, pressureDropOf } from '../model/library-indices.ts';
import type { Summary } from '../model/summary.ts';

/** A run's headline numbers; null where the run stopped before them. */
export interface RunIndices {
  worstCheck: CheckLevel;
  lumenVolume_mL: number | null;
  inflow_mL_s: number | null;
  /** From the highest mean pressure of an inlet to the lowest of an outlet. */
  pressureDrop_Pa: number | null;
  /** Means over the wall, by area. */
  tawss_Pa: number | null;
  osi: number | null;
  tets: number | null;
  /** 1 if the run has a thumbnail.png. */
  hasThumbnail: number;
}

export async function readSummary(results: string): Promise<Summary> {
  return JSON.parse(await readFile(join(results, 'summary.json'), 'utf8'));
}

export function indicesOf(summary: Summary): RunIndices {
  const { checks, wall, mesh, files = [] } = summary;
  const finite = (value?: number): number | null => (Number.isFinite(value) ? value! : null);
  const levels = checks.map(({ level }) => level);
  return {
    worstCheck: (['failed', 'warning'] as const).find((level) => levels.includes(level)) ?? 'ok',
    lumenVolume_mL: finite(lumenOf(summary)?.volume_mL),
    inflow_mL_s: finite(inflowOf(summary)),
    pressureDrop_Pa: finite(pressureDropOf(summary)),
    tawss_Pa: finite(wall?.tawss_Pa.mean),
    osi: finite(wall?.osi.mean),
    tets: finite(mesh?.tets),
    hasThumbnail: Number(files.includes('thumbnail.png')),
  };
}

/** Changes with the list of indices, so that runs stored before one was added are read again. */
export const CATALOGUE = createHash('sha256')
  .update(LIBRARY_INDICES.map(({ key }) => key).join())
  .digest('hex')
  .slice(0, 12);

/** In `run_values`, part 0 is the whole run, and its aneurysms or kidneys count from 1. */
export function storeIndices(database: Database, runId: string, summary: Summary): void {
  database
    .prepare(
      `REPLACE INTO run_indices (run_id, worst_check, lumen_volume_mL, inflow_mL_s, pressure_drop_Pa, tawss_Pa, osi, tets,
         has_thumbnail, catalogue)
       VALUES (@runId, @worstCheck, @lumenVolume_mL, @inflow_mL_s, @pressureDrop_Pa, @tawss_Pa, @osi, @tets,
         @hasThumbnail, @CATALOGUE)`,
    )
    .run({ runId, ...indicesOf(summary), CATALOGUE });
  const store = database.prepare('REPLACE INTO run_values (run_id, key, part, value) VALUES (?, ?, ?, ?)');
  for (const { key, read } of LIBRARY_INDICES) {
    read(summary).forEach((value, at) => {
      if (Number.isFinite(value)) store.run(runId, key, partOfIndex(key) ? at + 1 : 0, value);
    });
  }
}
