// What the packages of this project share. It is not a public interface, and changes with them.
export { isLocalFile, SERVED } from './access';
export { dereferenceFile } from './dereference';
export { readQueryFile } from './query-file';
