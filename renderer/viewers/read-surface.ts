import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkPolyDataNormals from '@kitware/vtk.js/Filters/Core/PolyDataNormals';
import vtkXMLPolyDataReader from '@kitware/vtk.js/IO/XML/XMLPolyDataReader';
import type { PictureQuery } from '../../app/model/review.ts';
import { api, resultBytes } from '../state/client.ts';

function parse(bytes: ArrayBuffer): vtkPolyData {
  // The reader fails on a file of empty arrays, as from a plane that misses the vessel.
  if (new TextDecoder().decode(bytes.slice(0, 512)).includes('NumberOfPoints="0"')) return vtkPolyData.newInstance();
  const reader = vtkXMLPolyDataReader.newInstance();
  reader.parseAsArrayBuffer(bytes);
  return reader.getOutputData();
}

/** One of a run's .vtp files, as it is. */
export const readPolyData = async (runId: string, name: string): Promise<vtkPolyData> =>
  parse(await resultBytes(runId, name));

/** One of a run's .vtp files, with normals for smooth shading. */
export async function readSurface(runId: string, name: string): Promise<vtkPolyData> {
  const normals = vtkPolyDataNormals.newInstance();
  normals.setInputData(await readPolyData(runId, name));
  return normals.getOutputData();
}

/** What a worker draws from a run's files. */
export async function readPicture(id: string, query: PictureQuery, signal?: AbortSignal): Promise<vtkPolyData> {
  const response = await api.runs[':id'].picture.$post({ param: { id }, json: query }, { init: { signal } });
  return parse(await response.arrayBuffer());
}
