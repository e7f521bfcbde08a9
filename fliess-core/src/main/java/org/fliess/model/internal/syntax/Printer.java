package org.fliess.model.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression.Kind;
import org.fliess.model.internal.syntax.Expression.Range;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/** Writes a model as a file, which the parser reads back to the same statements. */
public final class Printer {
  /** Past this column a sum or a list goes on in the next line. */
  private static final int LINE = 90;

  /** How tightly an operator holds its arguments, from the loosest on. */
  private static final int EQUALS = 0;

  private static final int OR = 1;
  private static final int AND = 2;
  private static final int NOT = 3;
  private static final int COMPARISON = 4;
  private static final int SUM = 5;
  private static final int PRODUCT = 6;
  private static final int SIGN = 7;
  private static final int POWER = 8;
  private static final int ATOM = 9;

  private final StringBuilder text = new StringBuilder();
  private final Span.Source source;
  private final List<Statement> placed = new ArrayList<>();

  /** What is still to write of a formula. Recursion would limit the length of a sum. */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  private Printer(Span.Source source) {
    this.source = source;
  }

  public static String print(List<Statement> statements, @Nullable Real start) {
    Printer printer = new Printer(Span.NOWHERE.source());
    statements.forEach(printer::write);
    return printer.text + (start == null ? "\n" : "\nstart t = " + start + "\n");
  }

  /** The text in which some statements are written, with the formulas that they have now. */
  public static String edited(List<Statement> written, List<Statement> now) {
    StringBuilder text = new StringBuilder(written.get(0).first().span().source().text());
    for (int i = written.size() - 1; i >= 0; i--) {
      Span place = written.get(i).first().formula().span();
      Expression formula = now.get(i).first().formula();
      if (!place.equals(formula.span())) {
        // An unknown may have been written without its first guess.
        String equals = place.start() == place.end() ? " = " : "";
        text.replace(place.start(), place.end(), equals + texts(List.of(formula)).get(0));
      }
    }
    if (now.size() > written.size()) {
      text.append(text.charAt(text.length() - 1) == '\n' ? "" : "\n");
      text.append(print(now.subList(written.size(), now.size()), null));
    }
    return text.toString();
  }

  /** The statements without the comments, each with its place in the printed file. */
  static List<Statement> placed(String name, List<Statement> statements, @Nullable Real start) {
    Printer printer = new Printer(new Span.Source(name, print(statements, start), true));
    statements.forEach(printer::write);
    return List.copyOf(printer.placed);
  }

  static List<String> texts(List<Expression> formulas) {
    List<String> texts = new ArrayList<>();
    for (Expression formula : formulas) {
      Printer printer = new Printer(Span.NOWHERE.source());
      printer.write(formula);
      texts.add(printer.text.toString());
    }
    return texts;
  }

  private void write(Statement statement) {
    Role role = statement.first().role();
    String line = text.isEmpty() ? "" : "\n";
    if (role == Role.HEADING || role == Role.NOTE) {
      text.append(role == Role.NOTE ? "  " : line + line).append("# ");
      text.append(statement.first().name());
      return;
    }
    text.append(line)
        .append(role == Role.EQUATION || role == Role.WIRE ? "" : role.keyword() + " ");
    List<Declaration> lines = new ArrayList<>();
    for (Declaration d : statement.lines()) {
      if (!lines.isEmpty()) {
        boolean goesOn = lines.get(lines.size() - 1).role() == Role.ASSIGNMENT;
        text.append(
            switch (d.role()) {
              case FROM -> " from ";
              case ASSIGNMENT -> goesOn ? ",\n    " : ": ";
              default -> ", ";
            });
      }
      lines.add(write(d));
    }
    writeRanges(statement.ranges());
    placed.add(new Statement(lines, statement.ranges()));
  }

  private Declaration write(Declaration d) {
    Role role = d.role();
    int start = text.length();
    boolean bare = role == Role.INPUT || (role == Role.OUTPUT && d.isBare());
    if (!bare && !d.name().isEmpty()) {
      text.append(Names.filled(d.name(), texts(d.indices())));
      text.append(d.parameters().isEmpty() ? "" : "(" + String.join(", ", d.parameters()) + ")");
      text.append(role == Role.EQUATION ? "' = " : " = ");
    }
    Span name = new Span(source, start, start + d.name().length());
    return new Declaration(role, d.name(), name, write(d.formula()), d.indices(), d.parameters());
  }

  private void writeRanges(List<Range> ranges) {
    String lead = " for ";
    for (Range range : ranges) {
      text.append(lead).append(range.index()).append(" in ");
      text.append(String.join(":", texts(List.of(range.first(), range.last()))));
      lead = ", ";
    }
  }

  private Expression write(Expression formula) {
    Step[] steps = formula.steps().toArray(Step[]::new);
    int[] firsts = new int[steps.length];
    for (int i = 0; i < steps.length; i++) {
      firsts[i] = i;
      for (int k = 0; k < steps[i].arguments(); k++) {
        firsts[i] = firsts[firsts[i] - 1];
      }
    }
    open(steps, firsts, steps.length - 1, 0);
    while (!pending.isEmpty()) {
      pending.pop().run();
    }
    return new Expression(List.of(steps), steps[steps.length - 1].span());
  }

  /**
   * Writes what stands before a step's arguments, and leaves the rest pending.
   *
   * @param firsts by step, the first step of the formula that it ends
   * @param least the level under which it needs brackets
   */
  private void open(Step[] steps, int[] firsts, int i, int least) {
    Step step = steps[i];
    int level = level(step);
    boolean list = step.kind() == Kind.LIST;
    boolean call = list || step.kind() == Kind.CALL;
    int start = text.append(level < least ? "(" : "").length();
    if (step.kind() == Kind.REDUCTION) {
      text.append(step.text()).append('(').append(texts(step.inner()).get(0));
      writeRanges(step.ranges());
      text.append(')');
    } else if (call || step.arguments() < 2) {
      text.append(Names.filled(step.text(), texts(step.inner())));
      text.append(list ? "[" : call ? "(" : "");
    }
    String closing = list ? (step.arguments() == 1 ? ",]" : "]") : call ? ")" : "";
    text.append(level == NOT ? " " : "");
    pending.push(
        () -> {
          steps[i] = step.at(new Span(source, start, text.append(closing).length()));
          text.append(level < least ? ")" : "");
        });
    for (int k = step.arguments() - 1, last = i - 1; k >= 0; k--, last = firsts[last] - 1) {
      int argument = last;
      int needed = call ? 0 : needed(level, k < step.arguments() - 1);
      pending.push(() -> open(steps, firsts, argument, needed));
      if (k > 0) {
        pending.push(
            () -> text.append(call ? (list && isFull() ? ",\n    " : ", ") : between(step)));
      }
    }
  }

  private String between(Step operator) {
    boolean full = level(operator) == SUM && isFull();
    return level(operator) > SUM
        ? operator.text()
        : (full ? "\n    " : " ") + operator.text() + " ";
  }

  private boolean isFull() {
    return text.length() - text.lastIndexOf("\n") > LINE;
  }

  private static int needed(int level, boolean onTheLeft) {
    if (level == POWER) {
      return onTheLeft ? ATOM : SIGN;
    }
    return (onTheLeft && level != COMPARISON) || level == NOT ? level : level + 1;
  }

  private static int level(Step step) {
    return switch (step.kind() == Kind.OPERATOR ? step.text() : "") {
      case "" -> ATOM;
      case "^", "√" -> POWER;
      case "*", "/" -> PRODUCT;
      case "+", "-" -> step.arguments() == 1 ? SIGN : SUM;
      case "not" -> NOT;
      case "and" -> AND;
      case "or" -> OR;
      case "=" -> EQUALS;
      default -> COMPARISON;
    };
  }
}
