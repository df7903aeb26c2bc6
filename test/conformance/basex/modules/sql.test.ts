import { sql } from '../../../../src/extensions/sql.js';
import { checkArea } from './area.js';

checkArea('sql', [sql]);
