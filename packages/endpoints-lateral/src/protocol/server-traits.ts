// What an engine remembers about endpoints from one query to the next.

/**
 * Whether an endpoint has a trait, such as support for LATERAL, or which datatype one of its predicates has. A key is the trait's name,
 * and then the endpoint's address.
 */
export type ServerTraits = Map<string, boolean | string>;
