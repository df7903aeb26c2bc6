import { xslt } from '../../../../src/extensions/xslt.js';
import { checkArea } from './area.js';

checkArea('xslt', [xslt]);
