export { InputError } from './syntax/diagnostic.js';
