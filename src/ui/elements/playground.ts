import { prefetch } from './prefetch.js';
import './standard-stores.js';

prefetch('xylite-playground', () => [import('virtual:worker/standard')]);
// A static import would hold back the worker's download until the element's had ended.
void import('../playground/playground-element.js');
