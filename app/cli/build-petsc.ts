import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ComputationError, InputError } from '../model/errors.ts';
import { packageFile } from '../model/package-root.ts';
import { petscBindingPath } from '../model/petsc.ts';

const INSTALL = 'On Debian or Ubuntu, install petsc-dev; on a cluster, load its PETSc and MPI modules.';

function petscFlags(): string[] {
  const { PETSC_DIR, PETSC_ARCH = '', PKG_CONFIG_PATH } = process.env;
  const places = [PETSC_DIR && join(PETSC_DIR, PETSC_ARCH, 'lib', 'pkgconfig'), PKG_CONFIG_PATH].filter(Boolean);
  const env = { ...process.env, PKG_CONFIG_PATH: places.join(':') };
  const { status, stdout } = spawnSync('pkg-config', ['--cflags', '--libs', 'PETSc'], { encoding: 'utf8', env });
  if (status !== 0) throw new InputError(`pkg-config finds no PETSc. ${INSTALL} Or set PETSC_DIR and PETSC_ARCH.`);
  return stdout
    .trim()
    .split(/\s+/)
    .flatMap((flag) => (flag.startsWith('-L') ? [flag, `-Wl,-rpath,${flag.slice(2)}`] : flag));
}

function nodeHeaders(): string {
  const places = [dirname(dirname(process.execPath)), '/usr', '/usr/local'].map((root) =>
    join(root, 'include', 'node'),
  );
  const found = places.find((place) => existsSync(join(place, 'node_api.h')));
  if (!found)
    throw new InputError(
      `Node.js's headers are in none of ${places.join(', ')}. Install libnode-dev, or an official Node.js.`,
    );
  return found;
}

/** Compiles the binding against the system's PETSc and MPI, and prints where it is. */
export function buildPetsc(): void {
  const target = petscBindingPath();
  const partial = `${target}.${process.pid}`;
  const options = [
    '-O2',
    '-shared',
    '-fPIC',
    `-I${nodeHeaders()}`,
    packageFile('assets', 'petsc', 'binding.c'),
    ...petscFlags(),
  ];
  try {
    mkdirSync(dirname(target), { recursive: true });
  } catch {
    throw new InputError(
      `${dirname(target)} cannot be written. Set HEMODESK_PETSC_BINDING to another path that ends in .node.`,
    );
  }
  const { error, status, stderr } = spawnSync('mpicc', [...options, '-o', partial], { encoding: 'utf8' });
  if (error) throw new InputError(`mpicc was not found. ${INSTALL}`);
  if (status !== 0)
    throw new ComputationError(
      `The binding did not compile. It needs PETSc 3.18 or later, for real numbers.\n${stderr}`,
    );
  renameSync(partial, target);
  console.log(target);
}
