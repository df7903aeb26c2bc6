import java.io.File;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.Resource;
import net.sf.saxon.lib.ResourceCollection;
import net.sf.saxon.om.SpaceStrippingRule;
import net.sf.saxon.resource.XmlResource;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.Serializer;
import net.sf.saxon.s9api.XQueryCompiler;
import net.sf.saxon.s9api.XQueryEvaluator;
import net.sf.saxon.s9api.XdmNode;

/** Saxon-HE on documents that it has parsed into memory beforehand. */
public class SaxonPeer extends Peer implements ResourceCollection {
  private final Processor processor = new Processor(false);
  private final List<Resource> collection = new ArrayList<>();
  private XdmNode document;

  public static void main(String[] arguments) throws Exception {
    SaxonPeer peer = new SaxonPeer();
    peer.processor.getUnderlyingConfiguration().setDefaultCollection(peer.getCollectionURI());
    peer.processor.getUnderlyingConfiguration().setCollectionFinder((context, uri) -> peer);
    peer.serve();
  }

  @Override
  String version() {
    return processor.getSaxonProductVersion();
  }

  @Override
  void load(String path) throws Exception {
    File source = new File(path);
    collection.clear();
    document = source.isFile() ? processor.newDocumentBuilder().build(source) : null;
    if (document != null) return;
    File[] files = source.listFiles();
    Arrays.sort(files);
    for (File file : files) {
      collection.add(new XmlResource(processor.newDocumentBuilder().build(file).getUnderlyingNode()));
    }
  }

  @Override
  String query(String text) throws Exception {
    XQueryCompiler compiler = processor.newXQueryCompiler();
    // The exception has the message, which Saxon would print as well.
    compiler.setErrorList(new ArrayList<>());
    XQueryEvaluator evaluator = compiler.compile(text).load();
    if (document != null) evaluator.setContextItem(document);
    StringWriter output = new StringWriter();
    Serializer serializer = processor.newSerializer(output);
    serializer.setOutputProperty(Serializer.Property.OMIT_XML_DECLARATION, "yes");
    evaluator.run(serializer);
    return output.toString();
  }

  @Override
  public String getCollectionURI() {
    return "urn:collection";
  }

  @Override
  public Iterator<String> getResourceURIs(XPathContext context) {
    return collection.stream().map(Resource::getResourceURI).iterator();
  }

  @Override
  public Iterator<? extends Resource> getResources(XPathContext context) {
    return collection.iterator();
  }

  @Override
  public boolean isStable(XPathContext context) {
    return false;
  }

  @Override
  public boolean stripWhitespace(SpaceStrippingRule rule) {
    return true;
  }
}
