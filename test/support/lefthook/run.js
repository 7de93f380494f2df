#!/usr/bin/env node
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const [system, extension] = process.platform === 'win32' ? ['windows', '.exe'] : [process.platform, ''];
const binary = createRequire(import.meta.url).resolve(`lefthook-${system}-${process.arch}/bin/lefthook${extension}`);
process.exitCode = spawnSync(binary, process.argv.slice(2), { stdio: 'inherit' }).status ?? 1;
