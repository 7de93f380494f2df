import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { LAYOUTS } from './projects.js';

const NPM_INSTALL = ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];

const tools = new Map();

/** Builds the CLI and packs it as it would be published. */
export async function pack(repository, scratch) {
  await execa('npm', ['pack', '--pack-destination', scratch], { cwd: repository });
  return path.join(
    scratch,
    fs.readdirSync(scratch).find((file) => file.endsWith('.tgz')),
  );
}

/** Writes a cell's project and installs it. Gives its folder, and an `execa` that runs there on the cell's Node. */
export async function install(cell, tarball, scratch) {
  const { files, folder = '.', audited = '.', installer, component } = LAYOUTS[cell.layout];
  const root = path.join(scratch, cell.name);
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  const cwd = path.join(root, folder);
  const PATH = [await nodeFolder(cell.node, scratch), process.env.PATH].join(path.delimiter);
  const run = execa({ cwd, env: { PATH, NO_COLOR: '1' }, timeout: 300_000 });
  const yarn = installer === 'yarn' ? await yarnFor(run, scratch) : undefined;
  if (yarn) {
    await yarn(['add', '--dev', `tdd-audit@file:${tarball}`, ...cell.packages]);
  } else if (installer === 'pnpm') {
    const pnpm = path.join(await tool('pnpm@10', scratch), '.bin/pnpm');
    await run(pnpm, ['add', '--save-dev', '--ignore-scripts', '--prefer-offline', tarball, ...cell.packages]);
  } else {
    await run('npm', [...NPM_INSTALL, '--save-dev', tarball, ...cell.packages]);
  }
  return { root, cwd, audited, component, run, yarn };
}

/** Yarn does not read npm's settings, so it is told which registry npm uses. */
async function yarnFor(run, scratch) {
  const yarn = path.join(await tool('@yarnpkg/cli-dist@4', scratch), '.bin/yarn');
  const { stdout: registry } = await execa('npm', ['config', 'get', 'registry']);
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_SCRIPTS: 'false',
    YARN_ENABLE_TELEMETRY: 'false',
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  };
  return (args) => run(yarn, args, { env });
}

async function nodeFolder(major, scratch) {
  if (Number.parseInt(process.versions.node) === major) return path.dirname(process.execPath);
  const name = `node-${process.platform}-${process.arch}`;
  return path.join(await tool(`${name}@${major}`, scratch), name, 'bin');
}

/** Installs a package once, away from the projects, and gives the node_modules that holds it. */
async function tool(spec, scratch) {
  const folder = path.join(scratch, 'tools', spec);
  if (!tools.has(spec)) tools.set(spec, execa('npm', [...NPM_INSTALL, '--prefix', folder, spec]));
  await tools.get(spec);
  return path.join(folder, 'node_modules');
}
