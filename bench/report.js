const round = (value) => String(Number(value.toPrecision(3)));

/** Prints a Markdown table, with numbers to three digits. */
export function printTable(header, rows) {
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? round(cell) : (cell ?? ''))).join(' | ')} |`;
  console.log(['', line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}

/**
 * Prints targets, each as [what, measured, limit], and makes the run fail if one is missed. A figure without a limit is
 * only reported. A target that is known to be out of reach has a fourth number: it shows as missed, and fails the run
 * only above that.
 */
export function printTargets(targets) {
  const verdict = (measured, limit, knownUpTo = limit) => {
    if (limit === undefined) return '';
    if (measured <= limit) return 'met';
    return measured <= knownUpTo ? 'known miss' : 'MISSED';
  };
  const rows = targets.map(([what, measured, limit, known]) => [
    what,
    measured,
    limit,
    verdict(measured, limit, known),
  ]);
  printTable(['Measure', 'Result', 'At most', 'Target'], rows);
  if (rows.some((row) => row[3] === 'MISSED')) process.exitCode = 1;
}
