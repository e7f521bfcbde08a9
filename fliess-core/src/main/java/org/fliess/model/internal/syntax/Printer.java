package org.fliess.model.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression.Kind;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.tape.Span;

/** Writes a model as a file, which the parser reads back to the same statements. */
public final class Printer {
  /** Past this column a sum goes on in the next line. */
  private static final int LINE = 90;

  /** How tightly an operator holds its arguments, from the loosest on. */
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
  private final List<Declaration> placed = new ArrayList<>();

  /** What is still to write of a formula. Recursion would limit the length of a sum. */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  private Printer(Span.Source source) {
    this.source = source;
  }

  public static String print(List<Declaration> statements, Real startTime) {
    Printer printer = new Printer(Span.NOWHERE.source());
    statements.forEach(printer::write);
    return printer.text + (startTime.equals(Real.ZERO) ? "\n" : "\nstart t = " + startTime + "\n");
  }

  /** The text in which some statements are written, with the formulas that they have now. */
  public static String edited(List<Declaration> written, List<Declaration> now) {
    StringBuilder text = new StringBuilder(written.get(0).span().source().text());
    for (int i = written.size() - 1; i >= 0; i--) {
      Span place = written.get(i).formula().span();
      if (!place.equals(now.get(i).formula().span())) {
        Printer printer = new Printer(place.source());
        printer.write(now.get(i).formula());
        text.replace(place.start(), place.end(), printer.text.toString());
      }
    }
    return text.toString();
  }

  /** The statements without the comments, each with its place in the printed file. */
  static List<Declaration> placed(String name, List<Declaration> statements, Real startTime) {
    Printer printer = new Printer(new Span.Source(name, print(statements, startTime), true));
    statements.forEach(printer::write);
    return List.copyOf(printer.placed);
  }

  private void write(Declaration d) {
    Role role = d.role();
    String line = text.isEmpty() ? "" : "\n";
    if (role == Role.HEADING || role == Role.NOTE) {
      text.append(role == Role.NOTE ? "  " : line + line).append("# ").append(d.name());
      return;
    }
    boolean goesOn = role == Role.ASSIGNMENT && placed.get(placed.size() - 1).role() == role;
    text.append(
        switch (role) {
          case EQUATION -> line;
          case FROM -> " from ";
          case ASSIGNMENT -> goesOn ? ",\n    " : ": ";
          default -> line + role.keyword() + " ";
        });
    Span name = new Span(source, text.length(), text.length() + d.name().length());
    boolean bare = role == Role.INPUT || (role == Role.OUTPUT && d.formula().is(d.name()));
    if (!bare && !d.name().isEmpty()) {
      text.append(d.name()).append(role == Role.EQUATION ? "' = " : " = ");
    }
    placed.add(new Declaration(role, d.name(), name, write(d.formula())));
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
    boolean call = step.kind() == Kind.CALL;
    int start = text.append(level < least ? "(" : "").length();
    text.append(call ? step.text() + "(" : step.arguments() < 2 ? step.text() : "");
    text.append(level == NOT ? " " : "");
    pending.push(
        () -> {
          steps[i] = step.at(new Span(source, start, text.append(call ? ")" : "").length()));
          text.append(level < least ? ")" : "");
        });
    for (int k = step.arguments() - 1, last = i - 1; k >= 0; k--, last = firsts[last] - 1) {
      int argument = last;
      int needed = call ? 0 : needed(level, k < step.arguments() - 1);
      pending.push(() -> open(steps, firsts, argument, needed));
      if (k > 0) {
        pending.push(() -> text.append(call ? ", " : between(step)));
      }
    }
  }

  private String between(Step operator) {
    boolean full = level(operator) == SUM && text.length() - text.lastIndexOf("\n") > LINE;
    return level(operator) > SUM
        ? operator.text()
        : (full ? "\n    " : " ") + operator.text() + " ";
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
      default -> COMPARISON;
    };
  }
}
