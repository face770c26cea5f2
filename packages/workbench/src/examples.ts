// The page's example queries, which the build takes from docs/recipes.md.
import recipes from '../../../docs/recipes.md';
import type { State } from './state';

const PREFIX = 'PREFIX : <http://example.org/>\n';
const [introduction, ...sections] = recipes.split(/^## /mu);

function codeIn(text: string, language: string): string {
  return text.split(`\`\`\`${language}`)[1].split('```')[0].trim();
}

/** The recipes by title. A recipe runs on the sample data of the introduction, unless it names an endpoint as its source. */
export const EXAMPLES = new Map(sections.map((text): [string, Partial<State>] => {
  const address = /`(https:\S+)` as the source/u.exec(text)?.[1];
  const query = codeIn(text, 'sparql');
  return [text.split('\n')[0].trim().replaceAll('`', ''), address ?
    { query, source: 'endpoint', address } :
    { query: PREFIX + query, source: 'typed', data: `${PREFIX}\n${codeIn(introduction, 'turtle')}` }];
}));
