import { file } from '../../../../src/extensions/file.js';
import { checkArea } from './area.js';

checkArea('file', [file]);
