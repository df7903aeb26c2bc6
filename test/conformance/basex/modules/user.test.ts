import { users } from '../../../../src/extensions/users.js';
import { checkArea } from './area.js';

checkArea('user', [users], {});
