import org.apache.jena.fuseki.main.cmds.FusekiMainCmd;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.service.enhancer.init.ServiceEnhancerInit;
import org.apache.jena.sys.JenaSystem;

/** Fuseki, with the optimizer step that SERVICE <loop:> needs and that no flag turns on. */
public class Fuseki {
  public static void main(String[] args) {
    JenaSystem.init();
    ServiceEnhancerInit.wrapOptimizer(ARQ.getContext());
    FusekiMainCmd.main(args);
  }
}
