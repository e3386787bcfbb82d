// npm run slurm -- start|stop FOLDER
import { startSlurm, stopSlurm } from './local-slurm.ts';

const [action, folder] = process.argv.slice(2);
try {
  if (!folder || !['start', 'stop'].includes(action)) throw new Error('Usage: npm run slurm -- start|stop FOLDER');
  if (action === 'start') console.log(`export SLURM_CONF=${await startSlurm(folder)}`);
  else await stopSlurm(folder);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
