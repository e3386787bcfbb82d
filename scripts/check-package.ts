// Packs the desktop app around a placeholder for Electron, and the npm package, and installs from git.
// Runs real jobs from each, away from the checkout.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../app/model/package-root.ts';
import { checkContents } from './package-check/contents.ts';
import { checkJobs, output } from './package-check/jobs.ts';

const npm = (cwd: string, ...args: string[]): string =>
  output('npm', [...args, '--loglevel=error', '--no-audit', '--no-fund'], { cwd, shell: process.platform === 'win32' });

/** electron-builder refuses a configuration that does not fit its schema, whichever system that part is for. */
function packDesktop(scratch: string): string {
  const placeholder = join(scratch, 'placeholder');
  mkdirSync(join(placeholder, 'resources'), { recursive: true });
  writeFileSync(join(placeholder, 'electron'), '');
  const { devDependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  writeFileSync(join(placeholder, 'version'), devDependencies.electron);
  const settings = [`-c.electronDist=${placeholder}`, `-c.directories.output=${join(scratch, 'release')}`];
  const builder = packageFile('node_modules/electron-builder/cli.js');
  output(process.execPath, [builder, '--linux', '--x64', '--dir', ...settings], { cwd: packageFile() });
  // Installed programs often lie on such a path.
  const app = join(scratch, 'Program Files é', 'app');
  cpSync(join(scratch, 'release/linux-unpacked/resources/app'), app, { recursive: true });
  return app;
}

function installGlobally(scratch: string): string {
  npm(packageFile(), 'pack', '--ignore-scripts', `--pack-destination=${scratch}`);
  const archive = readdirSync(scratch).find((name) => name.endsWith('.tgz'))!;
  const prefix = `--prefix=${join(scratch, 'prefix')}`;
  npm(scratch, 'install', '--global', prefix, `./${archive}`);
  return join(npm(scratch, 'root', '--global', prefix).trim(), 'hemodesk');
}

/** Of the last commit, into a project. npm reports success for a global install from git, and leaves it broken. */
function installFromGit(scratch: string): string {
  const project = join(scratch, 'a project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  npm(project, 'install', `git+${pathToFileURL(packageFile()).href}`);
  return join(project, 'node_modules', 'hemodesk');
}

const PACKAGES: Record<string, (scratch: string) => string> = {
  desktop: packDesktop,
  npm: installGlobally,
  git: installFromGit,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PACKAGES);
if (!names.every((name) => Object.hasOwn(PACKAGES, name))) {
  console.error(`Choose from ${Object.keys(PACKAGES).join(', ')}.`);
  process.exit(2);
}
output(process.execPath, [packageFile('scripts/ensure-ready.cjs'), '--renderer', '--dist']);
for (const name of names) {
  console.log(`\n== ${name}`);
  const scratch = mkdtempSync(join(tmpdir(), 'hemodesk-package-'));
  try {
    const root = PACKAGES[name](scratch);
    // The last commit need not match the checkout's files.
    if (name !== 'git') checkContents(root);
    await checkJobs(root, join(scratch, 'work'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
console.log(`\nPassed: ${names.join(', ')}`);
