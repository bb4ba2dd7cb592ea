import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Drives EU DSS and veraPDF: one JSON request a line on standard input, one JSON reply a line on standard output. */
public final class Harness {
  public static void main(String[] arguments) throws Exception {
    Gson gson = new GsonBuilder().serializeNulls().create();
    Network.confine();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    for (String line; (line = in.readLine()) != null; ) {
      out.println(gson.toJson(answer(gson.fromJson(line, Request.class))));
    }
    // The idle threads that read trusted lists would keep the JVM for a minute.
    System.exit(0);
  }

  private static Object answer(Request request) {
    try {
      Network.allow(request.servers);
      if (request.verb.equals("verify")) return Map.of("result", Validation.verify(request));
      if (request.verb.equals("verifyTimestamps")) return Map.of("result", Validation.verifyTimestamps(request));
      if (request.verb.equals("brokenPdfRules")) return Map.of("result", PdfA.brokenRules(request));
      new Signing(request).run().save(request.output);
      return Map.of("result", request.output);
    } catch (Exception | StackOverflowError error) {
      return Map.of("error", error.toString());
    }
  }
}
