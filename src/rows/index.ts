export { Decimal } from '../columns/rows/decimals.js';
export { py } from './python/py.js';
