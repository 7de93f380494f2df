// Notices I/O, and in a guarded run refuses it. A seat belt, not a sandbox.
import childProcess from 'node:child_process';
import dgram from 'node:dgram';
import dns from 'node:dns';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import workerThreads from 'node:worker_threads';
import type { IoEvent } from './protocol.js';

export interface IoListener {
  refuse: boolean;
  addons: string[];
  onEvent: (event: Omit<IoEvent, 'test'>) => void;
}

/** Each function that changes the disk, with the arguments that name what it changes. */
const WRITES: Record<string, number[]> = {
  ...Object.fromEntries(
    'appendFile writeFile truncate mkdir rm rmdir unlink chmod lchmod chown lchown utimes lutimes createWriteStream'
      .split(' ')
      .map((name) => [name, [0]]),
  ),
  rename: [0, 1],
  link: [0, 1],
  symlink: [0, 1],
  copyFile: [1],
  cp: [1],
};

/** Runners load their resolvers and compilers when they first need them, which may be in the middle of a run. */
const RUNNER_ADDON = /node_modules[\\/](@unrs|@swc|@oxc-[\w-]+|@rollup|@rolldown)[\\/]/;

/** ts-node saves V8's code for the compiler here, whenever what it finds is stale. */
const COMPILE_CACHE = path.join(
  os.tmpdir(),
  process.getuid ? `v8-compile-cache-${process.getuid()}` : 'v8-compile-cache',
);

let listener: IoListener | undefined;
const ownFolders: string[] = [];
const temporaryFolder = fs.realpathSync(os.tmpdir());
const temporaryPrefixes = new Set<string>();

/** Sets the listener for all later I/O. */
export function setIoListener(next: IoListener | undefined): void {
  listener = next;
  temporaryPrefixes.clear();
}

/** Does work of the runner's own, such as compiling, whose I/O is not that of the code under test. */
export function unguarded<T>(work: () => T): T {
  const paused = listener;
  listener = undefined;
  try {
    return work();
  } finally {
    listener = paused;
  }
}

/** Patches Node's builtins, before any package can keep a reference. Writes within `folders` are the runner's or ours. */
export function installGuard(folders: string[]): void {
  ownFolders.push(...[...folders, COMPILE_CACHE].map((folder) => path.resolve(folder) + path.sep));
  guardFiles();
  guardProcesses();
  guardNetwork();
  intercept(process, 'dlopen', ([, file]) => {
    if (!RUNNER_ADDON.test(String(file)) && !listener?.addons.includes(String(file))) report('addon', String(file));
  });
  syncBuiltinESMExports();
}

function guardFiles(): void {
  const everyForm = (name: string, before: (args: unknown[]) => void): void => {
    for (const [holder, key] of [
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ] as const) {
      intercept(holder, key, before);
    }
  };
  for (const [name, positions] of Object.entries(WRITES)) {
    everyForm(name, (args) => positions.forEach((position) => checkWrite(args[position])));
  }
  everyForm('open', ([file, flags]) => {
    const { O_WRONLY, O_RDWR, O_CREAT } = fs.constants;
    const writes =
      typeof flags === 'number'
        ? flags & (O_WRONLY | O_RDWR | O_CREAT)
        : typeof flags === 'string' && /[wa+]/.test(flags);
    if (writes) checkWrite(file);
  });
  // A folder that the run has just made for itself holds nothing to lose, and no other worker knows it.
  everyForm('mkdtemp', ([prefix]) => {
    const folder = [os.tmpdir(), temporaryFolder].find((candidate) => String(prefix).startsWith(candidate));
    if (folder) temporaryPrefixes.add(String(prefix).slice(folder.length));
    else checkWrite(prefix);
  });
}

function checkWrite(target: unknown): void {
  if (!listener) return;
  const name = typeof target === 'string' || Buffer.isBuffer(target) ? String(target) : urlPath(target);
  // A descriptor or a handle was judged when it was opened.
  if (name === undefined) return;
  const file = path.resolve(name);
  if (file === os.devNull || ownFolders.some((folder) => (file + path.sep).startsWith(folder))) return;
  if (!isInOwnTemporaryFolder(file)) report('write', file);
}

function isInOwnTemporaryFolder(file: string): boolean {
  const starts = [...temporaryPrefixes].flatMap((prefix) => [os.tmpdir() + prefix, temporaryFolder + prefix]);
  return starts.some((start) => file.startsWith(start) && /^[A-Za-z0-9]{6}($|[\\/])/.test(file.slice(start.length)));
}

function urlPath(target: unknown): string | undefined {
  const href = (target as { href?: unknown } | undefined)?.href;
  return typeof href === 'string' ? fileURLToPath(href) : undefined;
}

function guardProcesses(): void {
  intercept(childProcess.ChildProcess.prototype, 'spawn', ([options]) => {
    report('process', String((options as { file?: string }).file));
  });
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    intercept(childProcess, name, ([command]) => report('process', String(command)));
  }
  intercept(workerThreads, 'Worker', () => report('process', 'a worker thread'));
  intercept(process, '_kill', ([pid]) => report('process', `a signal to ${String(pid)}`));
}

function guardNetwork(): void {
  intercept(net.Socket.prototype, 'connect', () => report('network', 'a connection'));
  intercept(net.Server.prototype, 'listen', () => report('network', 'a server'));
  // A pooled connection from an earlier run needs no `connect`.
  for (const name of ['_write', '_writev']) {
    intercept(net.Socket.prototype, name, (_, socket) => {
      if ((socket as net.Socket).remotePort !== undefined) report('network', 'a connection');
    });
  }
  for (const name of ['bind', 'connect', 'send'])
    intercept(dgram.Socket.prototype, name, () => report('network', 'a datagram'));
  for (const holder of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
    for (const name of Object.getOwnPropertyNames(holder).filter((key) => /^(lookup|resolve|reverse)/.test(key))) {
      intercept(holder, name, () => report('network', 'a DNS query'));
    }
  }
}

function report(kind: IoEvent['kind'], detail: string): void {
  listener?.onEvent({ kind, detail });
  if (listener?.refuse) throw new Error(`tdd refused I/O (${kind}): ${detail}`);
}

/** A proxy keeps the function's own properties, such as its promisified form. */
function intercept(holder: object, key: string, before: (args: unknown[], receiver: unknown) => void): void {
  const functions = holder as Record<string, unknown>;
  const original = functions[key];
  if (typeof original !== 'function') return;
  functions[key] = new Proxy(original, {
    apply(target, receiver: unknown, args: unknown[]): unknown {
      before(args, receiver);
      return Reflect.apply(target, receiver, args);
    },
    construct(target, args: unknown[], newTarget): object {
      before(args, undefined);
      return Reflect.construct(target, args, newTarget) as object;
    },
  });
}
