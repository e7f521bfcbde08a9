package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/** Collects the statements of a model, from the parser or from code, in any order. */
public final class ModelBuilder {
  /** What messages call the model, such as its file's name. */
  public final String source;

  private final List<Statement> statements = new ArrayList<>();
  private long size;
  private boolean imports;
  private @Nullable Real start;

  public ModelBuilder(String source) {
    this.source = source;
  }

  public void add(Statement statement) {
    statements.add(statement);
    statement.lines().forEach(line -> size += line.formula().allSteps().count());
  }

  public void add(Declaration line) {
    if (line.role() == Role.FROM || line.role() == Role.ASSIGNMENT) {
      statements.get(statements.size() - 1).lines().add(line);
      size += line.formula().steps().size();
    } else {
      add(
          line.role().updates()
              ? new Statement(new ArrayList<>(List.of(line)), List.of())
              : Statement.of(line));
    }
  }

  /** The names, numbers and operations so far. */
  long size() {
    return size;
  }

  void noteImport() {
    imports = true;
  }

  /** Whether some statements are not those of its own text. */
  public boolean hasImports() {
    return imports;
  }

  public void add(Role role, String name, Expression formula) {
    add(new Declaration(role, name, formula.span(), formula));
  }

  /** An input, an output that shows this name, or a comment. */
  public void add(Role role, String name) {
    add(role, name, Expression.name(name));
  }

  public void startAt(Real time) {
    start = time.equals(Real.ZERO) ? null : time;
  }

  /** The same by a line of the model, which counts even if it says 0. */
  void writeStart(Real time) {
    start = time;
  }

  /** Null if the model does not say when it starts. */
  public @Nullable Real writtenStart() {
    return start;
  }

  public Real startTime() {
    return start == null ? Real.ZERO : start;
  }

  /**
   * The statements. If some have no place for their messages, all get theirs in the printed file.
   */
  public List<Statement> statements() {
    boolean placed =
        statements.stream()
            .flatMap(s -> s.lines().stream())
            .noneMatch(d -> d.span().equals(Span.NOWHERE));
    return placed ? List.copyOf(statements) : Printer.placed(source, statements, start);
  }

  /** The lines so far, as they were given. */
  public List<Declaration> lines() {
    return statements.stream().flatMap(s -> s.lines().stream()).toList();
  }

  /** The nearest name that a model accepts and that is not taken yet. It is then taken. */
  public static String freshName(String wanted, Set<String> taken) {
    String stem = Lexer.normalized(wanted).replaceAll("[^\\p{L}\\p{Nd}\\p{Mn}_]+", "_");
    stem = stem.equals(wanted) ? stem : stem.replaceAll("_+$", "");
    stem = stem.isEmpty() || Character.isDigit(stem.charAt(0)) ? "_" + stem : stem;
    String name = stem;
    for (int k = 2; name.equals("t") || !taken.add(name); k++) {
      name = stem + "_" + k;
    }
    return name;
  }
}
