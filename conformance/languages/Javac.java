// Answers with javac's parser for each path on standard input, one line each.
//
//   verdicts   `ok` or `error`
//   phrases    `KIND START END` for each expression, statement and declaration, in UTF-8 bytes
//   shapes     `error`, or a digest of the tree that added brackets and blocks do not change. This one reads
//              texts and not paths, each after its length in four bytes.

import com.sun.source.tree.*;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import javax.tools.*;

public class Javac {
  private static final int NEWEST_VERSION = 21;
  private static final long STACK_BYTES = 256 << 20; // a long operator chain is a deep tree
  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
  private static final List<String> OPTIONS = List.of("-proc:none", "-XDallowStringFolding=false",
      "-source", String.valueOf(Math.min(Runtime.version().feature(), NEWEST_VERSION)));

  public static void main(String[] arguments) {
    new Thread(null, () -> answerAll(arguments[0]), "javac", STACK_BYTES).start();
  }

  private static void answerAll(String question) {
    try (var files = COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      if (question.equals("shapes")) {
        for (byte[] length; (length = System.in.readNBytes(4)).length == 4; ) {
          var text = new String(System.in.readNBytes(ByteBuffer.wrap(length).getInt()), StandardCharsets.UTF_8);
          System.out.println(answer(question, files, List.of(new Text(text))));
        }
      } else {
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String path; (path = paths.readLine()) != null; ) {
          System.out.println(answer(question, files, files.getJavaFileObjects(path)));
        }
      }
    } catch (IOException | RuntimeException error) {
      error.printStackTrace();
      System.exit(1);
    }
  }

  private static String answer(String question, JavaFileManager files, Iterable<? extends JavaFileObject> source)
      throws IOException {
    var messages = new DiagnosticCollector<JavaFileObject>();
    var task = (JavacTask) COMPILER.getTask(null, files, messages, OPTIONS, null, source);
    CompilationUnitTree unit = task.parse().iterator().next();
    if (question.equals("phrases")) return new Phrases(unit, Trees.instance(task).getSourcePositions()).list();
    if (messages.getDiagnostics().stream().anyMatch(m -> m.getKind() == Diagnostic.Kind.ERROR)) return "error";
    return question.equals("shapes") ? new Shape().digest(unit) : "ok";
  }

  private static final class Text extends SimpleJavaFileObject {
    private final String text;

    Text(String text) {
      super(URI.create("string:///Text.java"), Kind.SOURCE);
      this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }
  }

  private static final class Shape extends TreeScanner<Void, Void> {
    private static final Set<Tree.Kind> WITH_BODY = EnumSet.of(
        Tree.Kind.IF, Tree.Kind.WHILE_LOOP, Tree.Kind.DO_WHILE_LOOP, Tree.Kind.FOR_LOOP,
        Tree.Kind.ENHANCED_FOR_LOOP, Tree.Kind.LABELED_STATEMENT);

    private final StringBuilder shape = new StringBuilder();
    private boolean inPlaceOfBody;

    String digest(Tree tree) {
      scan(tree, null);
      return UUID.nameUUIDFromBytes(shape.toString().getBytes(StandardCharsets.UTF_8)).toString();
    }

    @Override
    public Void scan(Iterable<? extends Tree> trees, Void unused) {
      shape.append('[');
      super.scan(trees, unused);
      shape.append(']');
      return null;
    }

    @Override
    public Void scan(Tree tree, Void unused) {
      if (tree instanceof ParenthesizedTree group) return scan(group.getExpression(), unused);
      if (inPlaceOfBody && tree instanceof BlockTree block && block.getStatements().size() == 1) {
        return scan(block.getStatements().get(0), unused);
      }
      if (tree == null) {
        shape.append('-');
      } else if (inPlaceOfBody && tree instanceof EmptyStatementTree) {
        shape.append("(BLOCK false[])");
      } else if (tree instanceof LiteralTree literal && literal.getValue() instanceof Number number
          && number.doubleValue() < 0) {
        // The minus sign is part of the literal in `-1`, but not in `-(1)`.
        shape.append("(UNARY_MINUS (" + tree.getKind() + " " + number.toString().substring(1) + "))");
      } else {
        boolean outer = inPlaceOfBody;
        inPlaceOfBody = WITH_BODY.contains(tree.getKind())
            || tree instanceof CaseTree rule && rule.getCaseKind() == CaseTree.CaseKind.RULE;
        shape.append('(').append(tree.getKind()).append(' ').append(words(tree));
        super.scan(tree, unused);
        shape.append(')');
        inPlaceOfBody = outer;
      }
      return null;
    }

    // What a node holds besides its kind and its children.
    private static Object words(Tree tree) {
      if (tree instanceof IdentifierTree name) return name.getName();
      if (tree instanceof MemberSelectTree member) return member.getIdentifier();
      if (tree instanceof MemberReferenceTree reference) return reference.getName();
      if (tree instanceof LiteralTree literal) return literal.getValue();
      if (tree instanceof PrimitiveTypeTree type) return type.getPrimitiveTypeKind();
      if (tree instanceof ModifiersTree modifiers) return modifiers.getFlags();
      if (tree instanceof VariableTree variable) return variable.getName();
      if (tree instanceof MethodTree method) return method.getName();
      if (tree instanceof ClassTree type) return type.getSimpleName();
      if (tree instanceof TypeParameterTree parameter) return parameter.getName();
      if (tree instanceof LabeledStatementTree statement) return statement.getLabel();
      if (tree instanceof BreakTree statement) return statement.getLabel();
      if (tree instanceof ContinueTree statement) return statement.getLabel();
      if (tree instanceof ImportTree declaration) return declaration.isStatic();
      if (tree instanceof BlockTree block) return block.isStatic();
      return "";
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
