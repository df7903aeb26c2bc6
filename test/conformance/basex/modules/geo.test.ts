import { geo } from '../../../../src/extensions/geo.js';
import { checkArea } from './area.js';

checkArea('geo', [geo]);
