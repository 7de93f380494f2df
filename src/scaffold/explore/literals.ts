/** Values from the code itself, which its branches are likely to turn on. */
export interface Literals {
  strings: string[];
  numbers: number[];
  lengths: number[];
  /** Texts that each regular expression matches, by its source. */
  matches?: [source: string, texts: string[]][];
  /** A value that the project's schemas accept, for each field that they name. */
  valid?: [name: string, value: string | number][];
}
