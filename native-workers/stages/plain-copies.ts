import type { PlainCopy } from '../../app/model/archive.ts';
import type { JobResult } from '../../app/model/job.ts';
import { fileError } from '../formats/files.ts';
import { groupedMeshChunks, readGroupedMesh } from '../formats/grouped-mesh.ts';
import { readLabels } from '../formats/labels.ts';
import { readMesh } from '../formats/mesh.ts';
import { AS_STORED } from '../formats/placement.ts';
import { gmshChunks, metaImageChunks, waveformText } from '../formats/plain-writers.ts';
import { openScan, readVoxels } from '../formats/scan.ts';
import { readSurface } from '../formats/surface.ts';
import { encodeTaggedVtu, encodeVtp } from '../formats/vtk-writer.ts';
import { readTetArray } from '../formats/vtu.ts';
import { readWaveform } from '../formats/waveform.ts';
import { holdsBloodAndSolid } from '../meshing/fsi/group-names.ts';
import { writeDurably } from './durable-file.ts';

type Findings = JobResult<'plainCopies'>;

async function encode(copy: PlainCopy, findings: Findings): Promise<Iterable<Uint8Array | string>> {
  switch (copy.kind) {
    case 'scan': {
      const { volume, modality, warnings } = await readVoxels(await openScan(copy.path, copy.choice));
      findings.warnings.push(...warnings);
      return metaImageChunks(volume, modality);
    }
    case 'labels': {
      const { volume, warnings } = await readLabels(copy, await openScan(copy.scan.path, copy.scan.choice));
      findings.warnings.push(...warnings);
      return metaImageChunks(volume);
    }
    case 'surface': {
      // The half turn from RAS to LPS is its own inverse.
      const { points, triangles, faceIds } = await readSurface(copy.path, { ...AS_STORED, frame: copy.frame ?? 'LPS' });
      return [
        encodeVtp({ points, triangles, cellData: faceIds && { ModelFaceID: { values: faceIds, components: 1 } } }),
      ];
    }
    case 'mesh': {
      if (copy.isCoupled && holdsBloodAndSolid(copy.path)) {
        const grouped = readGroupedMesh(copy.path, AS_STORED);
        findings.names.push(...new Set([...grouped.cells, ...grouped.facets].flatMap(({ groups }) => groups)));
        return groupedMeshChunks(grouped);
      }
      const mesh = await readMesh(copy.path, AS_STORED);
      findings.names.push(...Object.values(mesh.tagNames), ...Object.values(mesh.tetTagNames ?? {}));
      if (!copy.arrays) return gmshChunks(mesh);
      if (Object.keys(mesh.tagNames).length > 0)
        throw fileError(
          copy.path,
          'a plain copy cannot keep both its cell arrays and its faces’ names. Export the case as it is.',
        );
      findings.names.push(...copy.arrays);
      return [
        encodeTaggedVtu(mesh, Object.fromEntries(copy.arrays.map((name) => [name, readTetArray(copy.path, name)]))),
      ];
    }
    case 'waveform':
      return [waveformText(readWaveform(copy.path))];
    case 'pulse':
      return [waveformText(readWaveform(copy.path, 'pressure'), 'pressure')];
  }
}

export async function writePlainCopies(copies: PlainCopy[]): Promise<Findings> {
  const findings: Findings = { warnings: [], names: [] };
  for (const copy of copies) writeDurably(copy.to, await encode(copy, findings));
  return findings;
}
