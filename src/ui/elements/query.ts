import { results } from '../../extensions/results.js';
import { offerCoreStores } from './core-stores.js';

offerCoreStores('xylite-query', [results]);
// A static import would hold back the worker's download until the element's had ended.
void import('../components/query-element.js');
