/** Where a call-through finds the code that a double stands in for. */
export type RealCode =
  /** What a spy or an assignment replaced. */
  | { kind: 'original' }
  /** `decorator` tells whether the export is one itself, or makes one. */
  | { kind: 'export'; file: string; path: string[]; decorator?: 'itself' | 'factory' }
  /** A method of an instance that we build. */
  | { kind: 'method'; of: Recipe; name: string }
  /** A method of a mocked class, built with the arguments that production code gave to `new` at `constructedAt`. */
  | { kind: 'constructed'; file: string; path: string[]; name: string; constructedAt: string[] };

/** How to build a real instance from nothing. */
export interface Recipe {
  file: string;
  exportName: string;
  args: Recipe[];
}
