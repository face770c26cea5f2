// Reading local files, for the other packages of this project. It is not a public interface, and changes with them.
export { isLocalFile, missingFileError } from './access';
export { type Dereferenced, dereferenceFile, PROGRESS } from './dereference';
export { chooseFormat } from './format';
export { declaredPrefixes, isStandardInput, versionOf } from './open';
export { readQueryFile, withLineFeeds } from './query-file';
