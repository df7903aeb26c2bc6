import { standardModules } from '../src/standard-extensions.js';
import { serve } from './serve.js';

serve(standardModules);
