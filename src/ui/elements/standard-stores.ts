import { open } from '../../index.js';
import { defaultStores } from '../components/default-stores.js';

defaultStores.offer({ isStandard: true, open });
