// What a run's chooser took, for the search to build on.

/** A text, number or date that went into a run. A date is in ISO form. */
export interface Input {
  key: string;
  name: string;
  kind: 'string' | 'number' | 'date';
  value: string | number;
}

/** What was taken at a place that has `count` options. */
export interface Picked {
  count: number;
  describe: () => string;
  input?: Input;
}
