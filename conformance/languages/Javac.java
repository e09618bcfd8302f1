// Answers with javac's parser for each path on standard input, one line each.
//
//   verdicts   `ok` or `error`
//   phrases    `KIND START END` for each expression, statement and declaration, in UTF-8 bytes

import com.sun.source.tree.*;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import javax.tools.*;

public class Javac {
  private static final int NEWEST_VERSION = 21;
  private static final long STACK_BYTES = 256 << 20; // a long operator chain is a deep tree

  public static void main(String[] arguments) {
    boolean phrases = arguments[0].equals("phrases");
    new Thread(null, () -> answer(phrases), "javac", STACK_BYTES).start();
  }

  private static void answer(boolean phrases) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    String version = String.valueOf(Math.min(Runtime.version().feature(), NEWEST_VERSION));
    List<String> options = List.of("-proc:none", "-source", version, "-XDallowStringFolding=false");
    try (var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      for (String path; (path = paths.readLine()) != null; ) {
        var messages = new DiagnosticCollector<JavaFileObject>();
        var task = (JavacTask) compiler.getTask(null, files, messages, options, null, files.getJavaFileObjects(path));
        CompilationUnitTree unit = task.parse().iterator().next();
        if (phrases) {
          System.out.println(new Phrases(unit, Trees.instance(task).getSourcePositions()).list());
        } else {
          boolean refused = messages.getDiagnostics().stream().anyMatch(m -> m.getKind() == Diagnostic.Kind.ERROR);
          System.out.println(refused ? "error" : "ok");
        }
      }
    } catch (IOException | RuntimeException error) {
      error.printStackTrace();
      System.exit(1);
    }
  }

  private static final class Phrases extends TreeScanner<Void, Void> {
    private static final Set<Tree.Kind> TYPES = EnumSet.of(
        Tree.Kind.PRIMITIVE_TYPE, Tree.Kind.ARRAY_TYPE, Tree.Kind.PARAMETERIZED_TYPE, Tree.Kind.ANNOTATED_TYPE,
        Tree.Kind.UNION_TYPE, Tree.Kind.INTERSECTION_TYPE, Tree.Kind.UNBOUNDED_WILDCARD,
        Tree.Kind.EXTENDS_WILDCARD, Tree.Kind.SUPER_WILDCARD);

    private final CompilationUnitTree unit;
    private final SourcePositions positions;
    private final String text;
    private final int[] bytesBefore;
    private final StringJoiner found = new StringJoiner(" ");

    Phrases(CompilationUnitTree unit, SourcePositions positions) throws IOException {
      this.unit = unit;
      this.positions = positions;
      text = unit.getSourceFile().getCharContent(true).toString();
      bytesBefore = new int[text.length() + 1];
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        bytesBefore[i + 1] = bytesBefore[i] + (c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3);
      }
    }

    String list() {
      scan(unit, null);
      return found.toString();
    }

    private int start(Tree tree) {
      return (int) positions.getStartPosition(unit, tree);
    }

    private int end(Tree tree) {
      return (int) positions.getEndPosition(unit, tree);
    }

    // A synthetic node has no end.
    private void add(String kind, int start, int end) {
      if (0 <= start && start < end) found.add(kind + " " + bytesBefore[start] + " " + bytesBefore[end]);
    }

    @Override
    public Void scan(Tree tree, Void unused) {
      boolean isPhrase = tree instanceof ExpressionTree || tree instanceof StatementTree || tree instanceof MethodTree;
      if (isPhrase && !TYPES.contains(tree.getKind()) && !(tree instanceof VariableTree)) {
        add(tree.getKind().name(), start(tree), end(tree));
      }
      return super.scan(tree, unused);
    }

    // In these types, the name alone is no phrase of the language.
    @Override
    public Void visitParameterizedType(ParameterizedTypeTree type, Void unused) {
      return scan(type.getTypeArguments(), unused);
    }

    @Override
    public Void visitAnnotatedType(AnnotatedTypeTree type, Void unused) {
      return scan(type.getAnnotations(), unused);
    }

    @Override
    public Void visitVariable(VariableTree variable, Void unused) {
      // javac turns the enum constant `A(b)` into a field with the value `new E(b)`.
      if (variable.getInitializer() instanceof NewClassTree value && end(variable.getType()) < 0
          && start(value.getIdentifier()) >= start(variable) && end(value.getIdentifier()) < 0) {
        add("ENUM_CONSTANT", start(variable), end(variable));
        scan(variable.getModifiers(), unused);
        scan(value.getArguments(), unused);
        return value.getClassBody() == null ? null : scan(value.getClassBody().getMembers(), unused);
      }
      // It turns `int a, b;` into two variables, of which the last spans the declaration.
      if (end(variable) > 0 && text.charAt(end(variable) - 1) == ';') add("VARIABLE", start(variable), end(variable));
      return super.visitVariable(variable, unused);
    }

    @Override
    public Void visitNewClass(NewClassTree creation, Void unused) {
      scan(creation.getEnclosingExpression(), unused);
      scan(creation.getArguments(), unused);
      return creation.getClassBody() == null ? null : scan(creation.getClassBody().getMembers(), unused);
    }

    // The header of a `for` holds expressions, which javac wraps in statements.
    @Override
    public Void visitForLoop(ForLoopTree loop, Void unused) {
      scanHeader(loop.getInitializer());
      scan(loop.getCondition(), unused);
      scanHeader(loop.getUpdate());
      return scan(loop.getStatement(), unused);
    }

    private void scanHeader(List<? extends StatementTree> parts) {
      for (Tree part : parts) scan(part instanceof ExpressionStatementTree s ? s.getExpression() : part, null);
    }

    // A resource is no statement, though javac counts the `;` after it as its own.
    @Override
    public Void visitTry(TryTree statement, Void unused) {
      for (Tree resource : statement.getResources()) {
        if (resource instanceof VariableTree variable) {
          scan(variable.getInitializer(), unused);
        } else if (resource instanceof IdentifierTree name) {
          add("IDENTIFIER", start(name), start(name) + name.getName().length());
        } else {
          scan(resource, unused);
        }
      }
      scan(statement.getBlock(), unused);
      scan(statement.getCatches(), unused);
      return scan(statement.getFinallyBlock(), unused);
    }
  }
}
