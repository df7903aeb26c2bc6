import { VitePWA } from 'vite-plugin-pwa';

/** They are kept once they have been used, by `src/ui/app/kept-extensions.ts`. */
const FURTHER_EXTENSIONS = 'crypto,file,geo,languages,sql,validate,xslt';

/** Makes the built playground installable, and lets it start without a network. */
export function offline() {
  return VitePWA({
    // src/ui/app/main.ts registers the service worker. A new version waits until the old one's
    // tabs have closed, so that no page loses the files it was built with.
    injectRegister: false,
    manifest: {
      name: 'Xylite playground',
      short_name: 'Xylite',
      description: 'Query and explore XML, JSON and CSV with XQuery, in your browser.',
      start_url: '.',
      scope: '.',
      display: 'standalone',
      theme_color: '#f4f4f1',
      background_color: '#f4f4f1',
      icons: [192, 512].map((size) => ({
        src: `icon-${size}.png`,
        sizes: `${size}x${size}`,
        type: 'image/png',
        purpose: 'any maskable',
      })),
    },
    workbox: {
      globPatterns: ['**/*.{html,js,css,svg,txt,woff2}'],
      globIgnores: [`**/_xylite_extension-{${FURTHER_EXTENSIONS}}-*.js`],
      runtimeCaching: [
        {
          urlPattern: /\/_xylite_extension-[\w-]+\.js$/,
          handler: 'CacheFirst',
          options: { cacheName: 'xylite-extensions', matchOptions: { ignoreVary: true } },
        },
      ],
      maximumFileSizeToCacheInBytes: 8_000_000,
      // Other pages below the same path are not the playground's to answer.
      navigateFallback: null,
      ignoreURLParametersMatching: [/./],
      clientsClaim: true,
      inlineWorkboxRuntime: true,
      // The list of licences is made from the map, which would not show helpers that Babel added.
      sourcemap: true,
      babelPresetEnvTargets: ['chrome >= 94', 'firefox >= 93', 'safari >= 15'],
    },
  });
}
