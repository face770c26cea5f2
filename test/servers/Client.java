// `java Client.java URL SELECT ASK ASK CONSTRUCT` runs the queries with Jena's client, and prints a line for each.
import java.util.TreeSet;
import org.apache.jena.rdfconnection.RDFConnection;

public class Client {
  public static void main(String[] args) {
    try (RDFConnection connection = RDFConnection.queryConnect(args[0])) {
      TreeSet<String> values = new TreeSet<>();
      connection.querySelect(args[1], row -> values.add(row.getLiteral("n").getString()));
      System.out.println(String.join("|", values));
      System.out.println(connection.queryAsk(args[2]));
      System.out.println(connection.queryAsk(args[3]));
      values.clear();
      connection.queryConstruct(args[4]).listObjects().forEach(object -> values.add(object.asLiteral().getString()));
      System.out.println(String.join("|", values));
    }
  }
}
