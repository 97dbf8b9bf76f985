/** A progress bar on standard error. Where that is no terminal, nothing is shown. */
export interface ProgressBar {
  show(fraction: number, text: string): void;
  clear(): void;
}

export async function progressBar(): Promise<ProgressBar | undefined> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined;
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  // The cursor and line wrapping are left alone, so that Ctrl+C leaves the terminal as it was.
  const bar = new SingleBar(
    { format: '{bar} {percentage}% {text}', barsize: 24, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  return {
    show(fraction, text) {
      if (bar.isActive) bar.update(fraction, { text });
      else bar.start(1, fraction, { text });
    },
    clear: () => bar.stop(),
  };
}
