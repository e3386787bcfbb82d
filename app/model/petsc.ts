import { packageFile } from './package-root.ts';
import { VERSION } from './version.ts';

/** Where `hemodesk build-petsc` puts the binding, and where ranks load it from. Its name changes with its interface. */
export const petscBindingPath = (): string =>
  process.env.HEMODESK_PETSC_BINDING || packageFile('build', 'petsc', `binding-${VERSION}.node`);
