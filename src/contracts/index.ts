export { type Contract, parseContract } from './contract.js';
