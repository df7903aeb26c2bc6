import { VitePWA } from 'vite-plugin-pwa';

// The service worker keeps every script of the build, also those that load on first use.
export default { plugins: [VitePWA({ manifest: false })] };
