/** The playground as a page of its own. */
import '../elements.js';

if (import.meta.env.MODE === 'production' && 'serviceWorker' in navigator) {
  navigator.serviceWorker.register('./sw.js').catch((error: unknown) => {
    console.warn('The playground will not start offline in this browser.', error);
  });
}
