import { results } from '../../extensions/results.js';
import { views } from '../../extensions/views.js';
import { offerCoreStores } from './core-stores.js';

offerCoreStores('xylite-view', [results, views]);
// A static import would hold back the worker's download until the element's had ended.
void import('../components/view-element.js');
