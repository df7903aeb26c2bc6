import { validate } from '../../../../src/extensions/validate.js';
import { checkArea } from './area.js';

checkArea('validate', [validate]);
