"""Loads a file into native Oxigraph's memory. For each query, one a line, it prints the number of rows and the milliseconds."""
import sys
import time

from pyoxigraph import Store

store = Store()
store.load(path=sys.argv[1])
for query in sys.stdin:
    start = time.perf_counter()
    lengths = [sum(len(term.value) for term in row if term is not None) for row in store.query(query)]
    print(len(lengths), 1000 * (time.perf_counter() - start), flush=True)
