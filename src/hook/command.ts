import { InputError } from '../domain/errors.js';

const AUDIT = 'audit --mutants --staged --budget 20s --brief';
const ENDING = ') || exit';
const MISSING = 'tdd: $need is missing. Install it, skip once with git commit --no-verify, or run tdd hook uninstall.';
const NO_LINKER = 'tdd: nothing was audited, because Yarn PnP is on. Set nodeLinker to node-modules in .yarnrc.yml.';

/**
 * The line of POSIX sh that audits a project from the top of the work tree. It uses only builtins, so tdd is its one
 * process, and a subshell, so the commands after it get the folder and variables that they had.
 */
export function commandFor(project: string): string {
  const enter = [
    // Hooks are shared with branches and sparse checkouts that lack the package.
    '[ -d "$tdd_project" ] || exit 0',
    // A linked worktree sets GIT_DIR, with which git takes any current folder for the top.
    '[ -z "${GIT_DIR-}" ] || export GIT_WORK_TREE="$PWD"',
    'cd "./$tdd_project" || exit',
  ];
  const steps = [
    ...(project === '.' ? [] : enter),
    'up=$PWD/',
    'tdd=tdd',
    'while [ "$up" != "${up%/*}" ]; do up=${up%/*}',
    'if [ -x "$up/node_modules/.bin/tdd" ]; then tdd=$up/node_modules/.bin/tdd; break; fi',
    // Under Yarn's Plug'n'Play the package is installed, yet has no file to start.
    `if [ -f "$up/.pnp.cjs" ] && ! command -v tdd >/dev/null; then echo "${NO_LINKER}" >&2; exit 0; fi; done`,
    'need=',
    'command -v "$tdd" >/dev/null || need="the tdd-audit package"',
    'command -v node >/dev/null || need=Node',
    `if [ -n "$need" ]; then echo "${MISSING}" >&2; exit 1; fi`,
    `exec "$tdd" ${AUDIT}`,
  ];
  return `${openingFor(project)}${steps.join('; ')}${ENDING}`;
}

/** The project's command as it stands in `text`, where the user may have changed its flags. */
export function findCommand(text: string, project: string): string | undefined {
  const opening = openingFor(project);
  const start = text.indexOf(opening);
  const end = text.indexOf(ENDING, start + opening.length);
  return start < 0 || end < 0 ? undefined : text.slice(start, end + ENDING.length);
}

/** The name of the project's entry in a manager's config. */
export function entryNameFor(project: string): string {
  return project === '.' ? 'tdd' : `tdd ${project}`;
}

/** Refuses an edit, and gives a line short enough to add by hand. */
export function cannotEdit(cause: string, project: string): InputError {
  const audit = `PATH="node_modules/.bin:$PATH" tdd ${AUDIT}`;
  const line =
    project === '.'
      ? audit
      : `(export GIT_WORK_TREE="$PWD" PATH="$PWD/node_modules/.bin:$PATH"; cd ${quote(`./${project}`)} && ${audit})`;
  return new InputError(`${cause}\nAdd this pre-commit command by hand: ${line} || exit`);
}

export function quote(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function openingFor(project: string): string {
  return `(tdd_project=${quote(project)}; `;
}
