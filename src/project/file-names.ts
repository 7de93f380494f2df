// Apart from roles.ts, which loads parsers: the hook needs these even for a commit without code.
export const CODE_FILE = /\.[cm]?[jt]sx?$/;
export const TEST_FILE = /(^|[/._-])(test|spec)\.[cm]?[jt]sx?$|(^|\/)__tests__\//;
