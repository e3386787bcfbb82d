// What the command line and the window say after checking or restoring a library.

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;

interface Checked {
  cases: number;
  runs: number;
  findings: { kind: string }[];
  repaired?: number;
}

export function describeCheck({ cases, runs, findings, repaired }: Checked): string {
  if (findings[0]?.kind === 'records') return 'The records are damaged. Restore a backup into a new folder.';
  const mended = repaired ? `Repaired ${counted(repaired, 'fault')}; files in doubt are in the folder set-aside. ` : '';
  const verdict = findings.length > 0 ? counted(findings.length, 'fault') : 'no fault';
  return `${mended}Checked ${counted(cases, 'case')} and ${counted(runs, 'finished run')}: ${verdict}.`;
}

export const describeRestore = ({ added, kept }: { added: number; kept: number }): string =>
  `Restored ${counted(added, 'case')}.${kept > 0 ? ` Left unchanged: ${counted(kept, 'case')} that the library had.` : ''}`;
