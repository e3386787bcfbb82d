// npm's `prepare`. Installing from a git URL runs no other script, so the package is built here. npm runs it after an
// install inside a checkout too, where each command builds what it needs by itself.
const { realpathSync } = require('node:fs');
const path = require('node:path');
const { ensureReady } = require('./ensure-ready.cjs');

const root = realpathSync(path.resolve(__dirname, '..'));
const calledFrom = realpathSync(process.env.INIT_CWD ?? root);
if (!`${calledFrom}${path.sep}`.startsWith(`${root}${path.sep}`)) ensureReady({ renderer: true, dist: true });
