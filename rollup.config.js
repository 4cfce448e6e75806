// Keeps only the declarations that the entry points lead to, so that nothing internal is published.
import { dts } from 'rollup-plugin-dts';

export default {
  input: { index: 'dist/types/src/index.d.ts', testing: 'dist/types/src/testing.d.ts' },
  output: { dir: 'dist', chunkFileNames: 'shared.d.ts' },
  plugins: [dts()],
};
