// What the packages of this project share. It is not a public interface, and changes with them.
export { isLocalFile, refuseMissing, SERVED } from './access';
export { dereferenceFile, PROGRESS } from './dereference';
export { chooseFormat } from './format';
export { declaredPrefixes, isStandardInput } from './open';
export { readQueryFile, withLineFeeds } from './query-file';
