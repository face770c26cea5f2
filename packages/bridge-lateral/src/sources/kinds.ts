// The kinds of source that the evaluator reads by itself. The first that takes a source opens it.
import { ENDPOINT_KIND } from './endpoint/kind';
import type { SourceKind } from './source-kind';
import { STORE_KIND } from './store/kind';

export const SOURCE_KINDS: SourceKind[] = [
  STORE_KIND,
  ENDPOINT_KIND,
];
