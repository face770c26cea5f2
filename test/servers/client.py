# `client.py LIBRARY FORMAT METHOD URL SELECT ASK ASK CONSTRUCT` runs the queries with a Python client, and prints a line for each.
import sys

from rdflib import Graph
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import SPARQLWrapper

library, result_format, method, url, select, yes, no, construct = sys.argv[1:]


def with_wrapper():
    def run(query, wanted):
        client = SPARQLWrapper(url, returnFormat=wanted)
        client.setMethod(method)
        client.setQuery(query)
        return client.queryAndConvert()

    if result_format == "json":
        values = [row["n"]["value"] for row in run(select, "json")["results"]["bindings"]]
        return values, [run(query, "json")["boolean"] for query in (yes, no)], run(construct, "json-ld")
    texts = lambda query, tag: [node.firstChild.data for node in run(query, "xml").getElementsByTagName(tag)]
    return texts(select, "literal"), [texts(query, "boolean")[0] for query in (yes, no)], run(construct, "xml")


def with_store():
    graph = Graph(SPARQLStore(url, returnFormat=result_format, method=method))
    # With "json", the store accepts only SPARQL JSON, which cannot hold a graph. So the graph is asked for with the store's default.
    built = Graph(SPARQLStore(url, method=method)).query(construct).graph
    return [row.n for row in graph.query(select)], [graph.query(query).askAnswer for query in (yes, no)], built


values, answers, graph = with_wrapper() if library == "SPARQLWrapper" else with_store()
print("|".join(sorted(map(str, values))))
for answer in answers:
    print(str(answer).lower())
print("|".join(sorted(map(str, graph.objects()))))
