import java.net.InetSocketAddress;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.webapp.WebAppContext;

/** Serves a web archive on loopback. The arguments are the archive and the port. */
public class Rdf4j {
  public static void main(String[] args) throws Exception {
    Server server = new Server(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[1])));
    WebAppContext application = new WebAppContext(args[0], "/");
    application.setTempDirectory(new java.io.File("unpacked"));
    application.setMaxFormContentSize(10_000_000);
    server.setHandler(application);
    server.start();
  }
}
