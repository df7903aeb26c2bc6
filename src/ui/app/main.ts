/** The playground as a page of its own. */
import './stores.js';
import '../playground/playground-element.js';
import '../components/query-element.js';
import '../components/view-element.js';
import { keepUsedExtensions } from './kept-extensions.js';

if (import.meta.env.MODE === 'production' && 'serviceWorker' in navigator) {
  keepUsedExtensions();
  navigator.serviceWorker.register('./sw.js').catch((error: unknown) => {
    console.warn('The playground will not start offline in this browser.', error);
  });
}
