// Finds the parts of a query's text that are not code, without parsing it.

/** Matches each string, IRI and comment. Inside those, nothing is a keyword or a name. */
export const STRING_IRI_OR_COMMENT: RegExp =
  /("""|''')(?:\\[^]|(?!\1)[^\\])*\1|(["'])(?:\\.|(?!\2)[^\\\r\n])*\2|<[^\s<>]*>|#[^\r\n]*/gu;
