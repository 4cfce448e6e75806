// Bundling saves loading a hundred modules at every start. Entry points and commands share their code through chunks.
import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

/** A file that is passed on with libraries in it carries their licences. */
function appendLicences(output, { inputs }) {
  const folders = Object.keys(inputs).flatMap((file) => /.*node_modules\/[^/]+/.exec(file) ?? []);
  for (const folder of new Set(folders)) {
    const name = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    const licence = readFileSync(`${folder}/${name}`, 'utf8').replaceAll('\r', '');
    appendFileSync(output, `/* ${basename(folder)}\n${licence}*/\n`);
  }
}

rmSync('dist', { recursive: true, force: true });
const command = await build({
  entryPoints: {
    index: 'src/index.ts',
    testing: 'src/testing.ts',
    cli: 'src/cli/main.ts',
    'parse-worker': 'src/cli/parse/worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  alias: { 'string-width': './src/cli/text-width.ts' },
  metafile: true,
  logLevel: 'warning',
});
appendLicences('dist/cli.js', command.metafile);

// The review page's script and styles, which --html copies into each page.
const page = await build({
  entryPoints: [
    { in: 'src/cli/page/browser/main.tsx', out: 'page' },
    { in: 'src/cli/page/browser/page.css', out: 'page' },
  ],
  outdir: 'dist',
  bundle: true,
  minify: true,
  target: 'es2022',
  metafile: true,
  logLevel: 'warning',
});
appendLicences('dist/page.js', page.metafile);
