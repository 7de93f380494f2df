// Tells which of the project's files were saved. Events only say when to look, since editors save in too many ways.
import fs from 'node:fs';
import path from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { digest } from '../../domain/collections.js';
import { CannotRunError, codeOf, messageOf } from '../../domain/errors.js';
import { listFiles } from '../../project/files.js';
import { tryGit } from '../../project/git.js';
import { isInside, relativePath } from '../../project/paths.js';
import { startsAudit } from './file-kinds.js';

/** A burst of writes ends after `quiet`. One that goes on is looked at after `most`. */
const WAIT_MS = { quiet: 20, most: 1000 };
const LARGEST_READ = 2 ** 20;

export interface Save {
  /** The files that were written, added or removed. */
  touched: string[];
  /** Those of them whose content is not what it was. */
  changed: string[];
}

interface Listener {
  onSave: (save: Save) => void;
  onError: (error: unknown) => void;
}

export class SaveWatcher {
  private known = new Map<string, { stamp: string; content: string }>();
  private watcher: FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;
  private burstStart = 0;

  /** `outputs` are the files that we write ourselves. */
  constructor(
    private readonly root: string,
    private readonly outputs: string[],
    private readonly listener: Listener,
  ) {}

  async start(): Promise<void> {
    this.scan();
    await this.watchFolders();
  }

  /** Whether we write the file: it is a report, or stdout or stderr lead to it. */
  isOutput(file: string, stats = fs.statSync(path.join(this.root, file), { throwIfNoEntry: false })): boolean {
    return this.outputs.includes(path.join(this.root, file)) || this.streams.includes(`${stats?.dev} ${stats?.ino}`);
  }

  /** Looks for saves at once. Their events may not have been heard yet, if this process was busy. */
  look(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      const save = this.scan();
      if (save.changed.some((file) => path.posix.basename(file) === '.gitignore')) void this.watchFolders();
      if (save.touched.length > 0) this.listener.onSave(save);
    } catch (error) {
      // A folder went while it was read, as in a checkout.
      if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '') && fs.existsSync(this.root)) this.schedule();
      else this.listener.onError(error);
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await this.watcher?.close();
  }

  private readonly streams = [1, 2].map((fd) => fs.fstatSync(fd)).map(({ dev, ino }) => `${dev} ${ino}`);

  private async watchFolders(): Promise<void> {
    const skipped = this.ignoredFolders();
    // A folder's watch sees writes to its files, and the system allows only so many watches. Polling needs the files.
    const needsFiles = Boolean(process.env['CHOKIDAR_USEPOLLING']);
    const ignored = (file: string, stats?: fs.Stats): boolean => {
      const relative = relativePath(this.root, file);
      if (stats?.isFile()) return !needsFiles;
      return skipped.has(relative) || ['node_modules', '.git'].includes(path.posix.basename(relative));
    };
    const former = this.watcher;
    const options = { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true };
    const watcher = (this.watcher = watch(this.root, options)
      .on('all', () => this.schedule())
      .on('raw', (_, name) => (!name || startsAudit(name)) && this.schedule())
      .on('error', (error) => this.listener.onError(cannotWatch(error))));
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
    await former?.close();
    this.schedule();
  }

  private ignoredFolders(): Set<string> {
    const listed = tryGit(this.root, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
    const files = [...this.known.keys()];
    const folders = (listed ?? '').split('\0').filter((entry) => entry.endsWith('/'));
    return new Set(
      folders
        .filter((folder) => isInside(this.root, path.join(this.root, folder)))
        .filter((folder) => !files.some((file) => file.startsWith(folder)))
        .map((folder) => folder.slice(0, -1)),
    );
  }

  private schedule(): void {
    const now = performance.now();
    if (!this.timer) this.burstStart = now;
    else if (now - this.burstStart > WAIT_MS.most) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.look(), WAIT_MS.quiet);
  }

  private scan(): Save {
    const before = this.known;
    const now: typeof before = new Map();
    for (const file of listFiles(this.root).filter(startsAudit)) {
      const absolute = path.join(this.root, file);
      const stats = fs.statSync(absolute, { throwIfNoEntry: false });
      if (!stats || this.isOutput(file, stats)) continue;
      const [stamp, old] = [`${stats.ino} ${stats.size} ${stats.mtimeMs}`, before.get(file)];
      now.set(file, old?.stamp === stamp ? old : { stamp, content: contentOf(absolute, stats) ?? stamp });
    }
    this.known = now;
    const touched = [...new Set([...now.keys(), ...before.keys()])].filter((f) => now.get(f) !== before.get(f));
    return { touched, changed: touched.filter((file) => now.get(file)?.content !== before.get(file)?.content) };
  }
}

function contentOf(file: string, { size }: fs.Stats): string | undefined {
  try {
    return size > LARGEST_READ ? undefined : digest(fs.readFileSync(file));
  } catch {
    return undefined;
  }
}

function cannotWatch(error: unknown): CannotRunError {
  const advice = ['ENOSPC', 'EMFILE'].includes(codeOf(error) ?? '')
    ? "Raise the system's limit on file watches (fs.inotify on Linux), or set CHOKIDAR_USEPOLLING=1."
    : 'Set CHOKIDAR_USEPOLLING=1 to look for saves by polling.';
  return new CannotRunError(`Cannot watch the project: ${messageOf(error)}\n${advice}`);
}
