import org.basex.core.Command;
import org.basex.core.Context;
import org.basex.core.cmd.CreateDB;
import org.basex.core.cmd.XQuery;
import org.basex.core.parse.CommandParser;

/** BaseX at its fastest: a database in main memory, with text and attribute indexes. */
public class BaseXPeer extends Peer {
  private final Context context = new Context();

  public static void main(String[] arguments) throws Exception {
    BaseXPeer peer = new BaseXPeer();
    // Whitespace is kept and none is added, as in the other engines.
    peer.command("SET CHOP false\nSET SERIALIZER indent=no");
    peer.command("SET MAINMEM true");
    peer.serve();
  }

  @Override
  String version() {
    return org.basex.util.Prop.VERSION;
  }

  @Override
  void load(String path) throws Exception {
    new CreateDB("xmark", path).execute(context);
  }

  @Override
  String query(String text) throws Exception {
    return new XQuery(text).execute(context);
  }

  @Override
  String command(String text) throws Exception {
    StringBuilder output = new StringBuilder();
    for (Command command : CommandParser.get(text, context).parse()) {
      output.append(command.execute(context));
    }
    return output.toString();
  }
}
