// npm run bench [-- NAME...]   where a NAME is parse, compiler, small, scale or names
import path from 'node:path';
import { codeToolsOver, COMPILER_FLAGS, compilerSource, fpcBuild, lazarusTree } from './debian.js';
import { generatedProject } from './generated-project.js';
import { type Job, sideBySide } from './measure.js';
import { resolvedShares } from './names.js';

const CLEAN_UP = 'extract-init,remove-unused-uses,demote-uses';
const TRANSFORMS = [...CLEAN_UP.split(','), 'remove-wrappers', 'simplify-booleans', 'remove-unused-locals'];

const pasmod = (cwd: string, ...args: string[]): Job => ({
  command: [process.execPath, path.resolve('bin/pasmod.js'), ...args],
  cwd,
});
const dryRun =
  (cwd: string, transforms: string, ...args: string[]) =>
  () =>
    pasmod(cwd, 'run', transforms, '--dry', ...args);

function print(work: string, own, peer: string, theirs) {
  const figures = [
    `${own.seconds.toFixed(2)} s`,
    `${own.megabytes.toFixed(0)} MB`,
    `${peer} ${theirs.seconds.toFixed(2)} s`,
  ];
  console.log(`| ${work} | ${figures.join(' | ')} | ${(own.seconds / theirs.seconds).toFixed(2)}x |`);
}

const benchmarks = {
  parse() {
    const tree = lazarusTree();
    const codeTools = codeToolsOver(tree);
    const [own, peer] = sideBySide(
      3,
      () => ({ ...pasmod(tree, 'parse'), mayExit: 1 }),
      () => codeTools,
    );
    print('`parse`, Lazarus', own, 'CodeTools', peer);
  },
  compiler() {
    const folder = compilerSource();
    const runs = ['extract-init', CLEAN_UP].map((transforms) => dryRun(folder, transforms, '--define', 'x86_64'));
    const [extract, cleanUp, peer] = sideBySide(3, ...runs, () => fpcBuild(folder, 'pp.pas', COMPILER_FLAGS));
    print('`extract-init`, the compiler', extract, 'fpc', peer);
    print(`\`${CLEAN_UP}\`, the compiler`, cleanUp, 'fpc', peer);
  },
  small() {
    const folder = generatedProject(10);
    const [peer, ...own] = sideBySide(
      5,
      () => ({ command: [process.execPath, '-e', '0'] }),
      ...TRANSFORMS.map((name) => dryRun(folder, name)),
    );
    TRANSFORMS.forEach((name, i) => print(`\`${name}\`, 10 units`, own[i], '`node -e 0`', peer));
  },
  scale() {
    const [large, small] = sideBySide(
      1,
      dryRun(generatedProject(10_000), CLEAN_UP),
      dryRun(generatedProject(1000), CLEAN_UP),
    );
    print(`\`${CLEAN_UP}\`, 10,000 units`, large, '1,000 units', small);
  },
  names() {
    const compiler = compilerSource();
    const withoutSource = ['llvm', 'state_tracking', 'use_fake_sysutils', 'macos'];
    const rows = [
      ['The compiler', ...resolvedShares(compiler, { define: ['x86_64'] })],
      [
        'The compiler, four symbols pinned off',
        ...resolvedShares(compiler, { define: ['x86_64'], undefine: withoutSource }),
      ],
      ['The LCL', ...resolvedShares(path.join(lazarusTree(), 'lcl'), { exclude: ['interfaces'] })],
    ];
    console.log('\n| Code | Names | Known | With a declaration |\n| --- | --- | --- | --- |');
    for (const row of rows) console.log(`| ${row.join(' | ')} |`);
  },
};

const chosen = process.argv.slice(2);
console.log('| Work | Time | Peak memory | Peer | Ratio |\n| --- | --- | --- | --- | --- |');
for (const [name, run] of Object.entries(benchmarks)) if (chosen.length === 0 || chosen.includes(name)) run();
