// Times javac's parser on the files of a list, once the JIT compiler has warmed to them.
// Usage: java WarmJavac.java LIST WARM_UP_ROUNDS ROUNDS
// Prints a line for each round: the CPU seconds of the parsing thread.

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

public class WarmJavac {
  // Setting up a task is not parsing, so files share one; a batch is small enough to die young.
  private static final int FILES_PER_TASK = 200;

  private static final class Source extends SimpleJavaFileObject {
    private final String text;

    Source(Path path) throws IOException {
      super(path.toUri(), Kind.SOURCE);
      text = Files.readString(path);
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }
  }

  private static void parseAll(JavaCompiler compiler, JavaFileManager files, List<JavaFileObject> sources)
      throws IOException {
    for (int first = 0; first < sources.size(); first += FILES_PER_TASK) {
      var batch = sources.subList(first, Math.min(first + FILES_PER_TASK, sources.size()));
      ((JavacTask) compiler.getTask(null, files, diagnostic -> {}, List.of("-proc:none"), null, batch)).parse();
    }
  }

  public static void main(String[] arguments) throws IOException {
    List<JavaFileObject> sources = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of(arguments[0]))) sources.add(new Source(Path.of(line)));
    var compiler = ToolProvider.getSystemJavaCompiler();
    var files = compiler.getStandardFileManager(null, null, null);
    var threads = ManagementFactory.getThreadMXBean();

    for (int round = -Integer.parseInt(arguments[1]); round < Integer.parseInt(arguments[2]); round++) {
      long start = threads.getCurrentThreadCpuTime();
      parseAll(compiler, files, sources);
      if (round >= 0) System.out.println((threads.getCurrentThreadCpuTime() - start) / 1e9);
    }
  }
}
