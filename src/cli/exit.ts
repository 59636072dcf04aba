/** The exit statuses that scripts rely on. */
export const EXIT = {
  done: 0,
  /** A failure of ours, or `verify` found a difference. */
  failed: 1,
  /** Bad usage or input; nothing was written. */
  badInput: 2,
  /** The report was written, but a file was refused. */
  fileRefused: 3,
  /** The report was written, and shows something that `--fail-on` names. */
  alarm: 4,
} as const;
