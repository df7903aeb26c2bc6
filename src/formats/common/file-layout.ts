/** How a file was written, beyond its nodes. It is stored as JSON, so its meaning never changes. */
export interface FileLayout {
  /** A value of the option `format`. Absent for XML. */
  readonly format?: string;
  /** Absent for UTF-8. */
  readonly encoding?: string;
  readonly byteOrderMark?: boolean;
  /** The first line end, unless that is a line feed. */
  readonly newline?: string;
  /** The line ends after the last line, as line feeds. */
  readonly ending?: string;
  /** The options of the format's parser, given or guessed, that read the file again. */
  readonly options?: Readonly<Record<string, string | number | boolean | undefined>>;
}

/** What is stored with a resource about the file that it came from. */
export type Provenance = {
  readonly layout?: FileLayout;
  /** The folder that its archive was unpacked to, and its position in that archive. */
  readonly entry?: readonly [folder: string, position: number];
};
