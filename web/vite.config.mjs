import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The mode names the app. */
const APPS = {
  console: { base: '/admin/', html: { cspNonce: 'CSP_NONCE' } },
  storefront: { base: '/' },
};

export default defineConfig(({ mode }) => ({
  ...APPS[mode],
  root: path(mode),
  logLevel: 'warn',
  // A package that npm hoists to the root would otherwise get the React 17 that is installed there.
  resolve: { dedupe: ['react', 'react-dom'] },
  build: {
    outDir: path(`../dist/assets/${mode}`),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 600,
    license: { fileName: 'LICENSES.md' },
    reportCompressedSize: false,
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
  server: {
    proxy: { '^/(admin/graphql|graphql|signin|signout|events|dataconnect|demo)': 'http://127.0.0.1:4999' },
  },
}));
