import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.QueryExec;

/** Loads a file into Jena's memory. For each query, one a line, it prints the number of rows and the milliseconds. */
public class Timed {
  static long characters;

  public static void main(String[] args) throws Exception {
    DatasetGraph data = DatasetGraphFactory.create();
    RDFDataMgr.read(data, args[0]);
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String query; (query = lines.readLine()) != null;) {
      long start = System.nanoTime();
      long rows = 0;
      try (QueryExec execution = QueryExec.dataset(data).query(query).build()) {
        for (var results = execution.select(); results.hasNext(); rows++) {
          results.next().forEach((name, term) -> characters += (term.isLiteral() ? term.getLiteralLexicalForm() : term.toString()).length());
        }
      }
      System.out.println(rows + " " + (System.nanoTime() - start) / 1e6);
    }
  }
}
