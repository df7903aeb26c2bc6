import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/**
 * An XQuery engine that serves java-peer.ts. A request is a line "verb argument", and its answer
 * a line "ok nanoseconds output" or "error 0 message". The last field of each is in Base64.
 */
abstract class Peer {
  abstract String version();

  /** Makes a document the context, or the documents of a folder the default collection. */
  abstract void load(String path) throws Exception;

  /** Compiles, evaluates and serializes. */
  abstract String query(String text) throws Exception;

  String command(String text) throws Exception {
    throw new UnsupportedOperationException("This engine has no commands.");
  }

  final void serve() throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] request = line.split(" ", -1);
      String argument = new String(Base64.getDecoder().decode(request[1]), StandardCharsets.UTF_8);
      try {
        long start = System.nanoTime();
        String output = perform(request[0], argument);
        long duration = System.nanoTime() - start;
        answer("ok", duration, request[0].equals("time") ? "" : output);
      } catch (Exception | StackOverflowError error) {
        answer("error", 0, String.valueOf(error.getMessage()));
      }
    }
  }

  private String perform(String verb, String argument) throws Exception {
    switch (verb) {
      case "version":
        return version();
      case "load":
        load(argument);
        return "";
      case "command":
        return command(argument);
      default:
        return query(argument);
    }
  }

  private static void answer(String status, long duration, String text) {
    String encoded = Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    System.out.println(status + " " + duration + " " + encoded);
  }
}
