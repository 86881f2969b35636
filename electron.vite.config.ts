import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

const ENTRIES = {
  cli: 'src/main/cli/main.ts',
  index: 'src/main/lab/index.ts',
  desktop: 'src/main/desktop/main.ts',
  'make-tool': 'src/main/cli/make-tool.ts',
  'sim-worker': 'src/main/sim/worker.ts',
  'build-worker': 'src/main/lab/build/worker.ts',
  'language-worker': 'src/main/lab/language/worker.ts',
};

export default defineConfig({
  main: {
    build: {
      target: 'node20',
      // Bundled, commander is one file to load instead of eight.
      externalizeDeps: { exclude: ['commander'] },
      rolldownOptions: {
        input: ENTRIES,
        // One command may import at once what another, which must start quickly, leaves for later.
        checks: { ineffectiveDynamicImport: false },
        // Chunks lie beside the entries, so that `import.meta.url` finds the workers from any of them.
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      // A sandboxed window loads its preload only as one CommonJS file.
      rolldownOptions: {
        input: { preload: 'src/main/desktop/preload.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    plugins: [svelte({ configFile: false, compilerOptions: { runes: true } })],
    build: { target: 'es2023', minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 3000 },
  },
});
