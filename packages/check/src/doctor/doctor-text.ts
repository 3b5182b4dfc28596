import type { Diagnosis } from './aspect';

export function doctorText(checks: Diagnosis[]): string {
  const width = Math.max(...checks.map(({ id }) => id.length));
  return checks
    .flatMap(({ id, status, evidence, fix }) => [
      `${status}  ${id.padEnd(width)}  ${evidence}`,
      ...(fix === null ? [] : [`${' '.repeat(status.length + width + 4)}Fix: ${fix}`]),
    ])
    .join('\n');
}

/** One row for each repository, or for the reason why it could not be read. */
export function doctorTable(
  rows: ({ folder: string } & ({ checks: Diagnosis[] } | { error: string }))[],
): string {
  const width = Math.max(...rows.map(({ folder }) => folder.length));
  return rows
    .map((row) => {
      if ('error' in row)
        return `${row.folder.padEnd(width)}  error: ${row.error.replace(/\n.*/s, '')}`;
      const counts = ['covered', 'partial', 'missing'].map(
        (status) =>
          `${String(row.checks.filter((check) => check.status === status).length).padStart(2)} ${status}`,
      );
      const gaps = row.checks.filter(({ status }) => status !== 'covered').map(({ id }) => id);
      return `${row.folder.padEnd(width)}  ${counts.join('  ')}${gaps.length > 0 ? `  first: ${gaps.slice(0, 3).join(', ')}` : ''}`;
    })
    .join('\n');
}
