import path from 'node:path';

/** Tools that build, check or test code. An ORM or a server is not among them: its config is often part of the app. */
const TOOLS =
  `angular astro ava babel commitlint craco cucumber cypress esbuild eslint jest karma knip lint-staged metro
  module-federation next nuxt nyc playwright postcss prettier protractor remix rolldown rollup rsbuild rspack stryker
  stylelint svelte tailwind tsdown tsup typedoc uno vite vitest vue wallaby wdio webpack`.split(/\s+/);

const CONFIG = /^[\w.-]+\.(config|conf|workspace|preset)(\.[\w-]+)*\.\w+$/i;
const OF_A_TOOL = new RegExp(
  `^(${TOOLS.join('|')})([.-][\\w-]+)*[.-](config|conf|workspace|preset)([.-][\\w-]+)*\\.\\w+$` +
    '|^(jest|vite|vitest|webpack|rollup)\\.(base|common|shared|dev|prod|resolver|transform(er)?)\\.\\w+$' +
    '|^(gulp|grunt|plop|danger)file\\.',
  'i',
);

/**
 * Whether a file configures a tool. Both signs make it `certain`: a tool's name, and a place at the top of a package.
 * One alone makes it `likely`. `src/app.config.ts` has neither.
 */
export function looksLikeToolConfig(file: string, isAtTop: () => boolean): 'certain' | 'likely' | undefined {
  const name = path.posix.basename(file);
  if (OF_A_TOOL.test(name)) return isAtTop() ? 'certain' : 'likely';
  return CONFIG.test(name) && isAtTop() ? 'likely' : undefined;
}
