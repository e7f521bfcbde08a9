package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.model.internal.syntax.Expression.Range;
import org.fliess.model.internal.syntax.Lexer.Kind;
import org.fliess.model.internal.syntax.Lexer.Token;
import org.fliess.model.internal.tape.Span;

/**
 * Reads one formula. Sums and products are loops, so only nesting uses the stack.
 *
 * <pre>
 * formula    = all {"or" all}
 * all        = {"not"} comparison {"and" {"not"} comparison}
 * comparison = sum [("&lt;" | "&lt;=" | "&gt;" | "&gt;=" | "==" | "!=") sum]
 * sum        = product {("+" | "-") product}
 * product    = signed {["*" | "/"] signed}
 * signed     = {"+" | "-"} atom ["^" signed | superscript]
 * atom       = number | name ["(" formulas ")"] | word "(" formula ranges ")" | "(" formula ")"
 *            | "[" formulas "]"
 * name       = word ["[" formulas "]" ["." name]]
 * ranges     = "for" word "in" formula ":" formula {"," word "in" formula ":" formula}
 * </pre>
 */
public final class ExpressionParser {
  private static final String OPENING = "([{";
  private static final String CLOSING = ")]}";

  private static final Set<String> RELATIONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private static final Set<String> REDUCTIONS = Set.of("sum", "product", "min", "max");

  private final Lexer lexer;
  private final List<Expression.Step> steps = new ArrayList<>();
  private int nesting;

  /** Where the last exponent or radicand that has no brackets ended. */
  private int bareEnd = -1;

  private ExpressionParser(Lexer lexer) {
    this.lexer = lexer;
  }

  /** Reads as far as the formula goes. */
  static Expression parse(Lexer lexer) {
    return new ExpressionParser(lexer).inner();
  }

  /** Reads the indices of a name whose first word was just taken. */
  static Expression.Step name(Lexer lexer) {
    return new ExpressionParser(lexer).name(lexer.previous());
  }

  /** Reads the ranges after a statement, if it has any. */
  static List<Range> ranges(Lexer lexer) {
    return new ExpressionParser(lexer).ranges();
  }

  /** Reads a formula that is not among the steps of the present one. */
  private Expression inner() {
    Span start = lexer.peek().span();
    formula();
    return new Expression(Expression.takeLast(steps).steps(), since(start));
  }

  private List<Range> ranges() {
    List<Range> ranges = new ArrayList<>();
    while (lexer.accept("for") || (!ranges.isEmpty() && lexer.accept(","))) {
      Token index = lexer.name("the name of an index");
      if (!lexer.acceptWord("in")) {
        throw lexer.expected("'in', as in for i in 1:n,");
      }
      Expression first = inner();
      lexer.require(":");
      ranges.add(new Range(index.text(), first, inner(), since(index.span())));
      if (lexer.peek().is(":")) {
        throw lexer
            .peek()
            .span()
            .error("a range has no step. Write 1:n, and an index such as 2*i.");
      }
    }
    return ranges;
  }

  private Expression.Step name(Token first) {
    StringBuilder pattern = new StringBuilder(first.text());
    List<Expression> indices = new ArrayList<>();
    while (lexer.peek().is("[")) {
      enter();
      Token opening = lexer.next();
      pattern.append('[');
      indices.add(inner());
      while (lexer.accept(",")) {
        pattern.append(',');
        indices.add(inner());
      }
      close(opening);
      pattern.append(']');
      if (!lexer.accept(".")) {
        break;
      }
      pattern.append('.').append(lexer.name("a name").text());
    }
    return new Expression.Step(
        Expression.Kind.NAME,
        pattern.toString(),
        0,
        since(first.span()),
        List.copyOf(indices),
        List.of());
  }

  /** Reads a text that is one formula and nothing else. */
  public static Expression parse(String name, String text, Set<String> declared) {
    Limit.LINE_LENGTH.check(text.length(), "this formula", "Use a shorter one.");
    Lexer lexer = new Lexer(Span.Source.of(name, text, false), declared);
    Expression expression = parse(lexer);
    while (lexer.peek().kind() == Kind.BREAK) {
      lexer.next();
    }
    if (lexer.peek().kind() != Kind.END) {
      throw leftOver(lexer);
    }
    return expression;
  }

  /** The error for a token after a complete formula. */
  static InputException leftOver(Lexer lexer) {
    Token token = lexer.peek();
    if (token.is(",")) {
      return token.span().error("a comma has no meaning here. Write decimals with a point: 0.5.");
    } else if (token.is("=")) {
      return token
          .span()
          .error(
              "a formula cannot contain '='. Give one right-hand side only, and compare with ==.");
    } else if (token.is("'")) {
      return token.span().error("a formula cannot contain a derivative. Write out what it equals.");
    } else if (token.kind() == Kind.SYMBOL && CLOSING.contains(token.text())) {
      return token.span().error("this bracket closes nothing. Remove it, or open one before it.");
    }
    return lexer.expected("an operator such as + or *");
  }

  private void formula() {
    chain("or", () -> chain("and", this::negation));
  }

  private void chain(String operator, Runnable operand) {
    Span start = lexer.peek().span();
    operand.run();
    while (lexer.accept(operator)) {
      operand.run();
      emit(operator, 2, start);
    }
  }

  private void negation() {
    Span start = lexer.peek().span();
    int count = 0;
    while (lexer.accept("not")) {
      count++;
    }
    comparison();
    for (int k = 0; k < count; k++) {
      emit("not", 1, start);
    }
  }

  private void comparison() {
    Span start = lexer.peek().span();
    sum();
    if (!atComparison()) {
      return;
    }
    String relation = lexer.next().text();
    sum();
    if (atComparison()) {
      throw lexer.peek().span().error("comparisons cannot be chained. Write a < t and t < b.");
    }
    emit(relation, 2, start);
  }

  private boolean atComparison() {
    return lexer.peek().kind() == Kind.SYMBOL && RELATIONS.contains(lexer.peek().text());
  }

  private void sum() {
    Span start = lexer.peek().span();
    product();
    while (lexer.peek().is("+") || lexer.peek().is("-")) {
      String op = lexer.next().text();
      product();
      emit(op, 2, start);
    }
  }

  private void product() {
    Span start = lexer.peek().span();
    signed();
    String op = "*";
    while (true) {
      Token token = lexer.peek();
      if (token.is("*") || token.is("/")) {
        op = lexer.next().text();
      } else if (token.kind() != Kind.NAME && !token.is("√") && !atOpening()) {
        return;
      } else if (op.equals("/")) {
        throw token
            .span()
            .error("it is unclear whether this multiplies or divides. Write a/b*c or a/(b*c).");
      } else if (bareEnd == token.span().start()) {
        throw token
            .span()
            .error("it is unclear where the power ends. Write a^(b*c), a^b*c or sin(t)^2.");
      }
      signed();
      emit(op, 2, start);
    }
  }

  private void signed() {
    Span start = lexer.peek().span();
    boolean negative = false;
    while (lexer.peek().is("+") || lexer.peek().is("-")) {
      negative ^= lexer.next().is("-");
    }
    Span base = lexer.peek().span();
    atom();
    if (lexer.peek().kind() == Kind.SUPERSCRIPT) {
      Token raised = lexer.next();
      steps.addAll(Expression.number(raised.text()).at(raised.span()).steps());
      emit("^", 2, base);
    } else if (lexer.accept("^")) {
      operand();
      // A space does not settle e^-2 t.
      if (base.text().equalsIgnoreCase("e") && lexer.previous().kind() == Kind.NUMBER) {
        bareEnd = lexer.peek().span().start();
      }
      emit("^", 2, base);
    }
    if (negative) {
      emit("-", 1, start);
    }
  }

  /** An exponent, or what stands under a root sign. */
  private void operand() {
    enter();
    signed();
    nesting--;
    if (lexer.previous().kind() != Kind.SYMBOL) {
      bareEnd = lexer.previous().span().end();
    }
  }

  private void atom() {
    Token token = lexer.peek();
    if (token.kind() == Kind.NUMBER) {
      add(Expression.Kind.NUMBER, lexer.next().text(), 0, token.span());
    } else if (token.kind() == Kind.NAME) {
      lexer.next();
      // In a model, e is more often an error signal or an elasticity that was never declared.
      boolean bare = token.text().equals("e") && !lexer.peek().is("^");
      if (bare && token.span().source().hasLines() && !lexer.declared.contains("e")) {
        throw token
            .span()
            .error("unknown name 'e'. Declare it, or write exp(1) for Euler's number.");
      }
      reference(token);
    } else if (lexer.accept("√")) {
      operand();
      emit("√", 1, token.span());
    } else if (atOpening()) {
      group();
    } else {
      throw lexer.expected("a number, a name or a bracket");
    }
  }

  /** Square brackets after a function's name hold its arguments, and otherwise indices. */
  private void reference(Token word) {
    boolean indexed =
        lexer.declared.contains(word.text())
            || (!lexer.declared.isEmpty()
                && !Functions.exists(word.text())
                && !Translator.isBuiltIn(word.text()));
    Expression.Step name =
        indexed
            ? name(word)
            : new Expression.Step(Expression.Kind.NAME, word.text(), 0, word.span());
    if (!atOpening()) {
      steps.add(name);
      return;
    }
    enter();
    Token opening = lexer.next();
    int count = 0;
    do {
      formula();
      count++;
    } while (lexer.accept(","));
    if (!lexer.peek().is("for")) {
      close(opening);
      steps.add(
          new Expression.Step(
              Expression.Kind.CALL,
              name.text(),
              count,
              since(word.span()),
              name.inner(),
              List.of()));
    } else if (count == 1 && REDUCTIONS.contains(name.text())) {
      List<Expression> body = List.of(Expression.takeLast(steps));
      List<Range> ranges = ranges();
      close(opening);
      steps.add(
          new Expression.Step(
              Expression.Kind.REDUCTION, name.text(), 0, since(word.span()), body, ranges));
    } else {
      throw word.span()
          .error(
              "only sum, product, min and max take for, after one formula: sum(x[i] for i in 1:n).");
    }
  }

  /** Square brackets with a comma make a list, and [a,] is a list of one. */
  private void group() {
    enter();
    Token opening = lexer.next();
    formula();
    int count = 1;
    boolean list = opening.is("[") && lexer.peek().is(",");
    while (list && lexer.accept(",") && !lexer.peek().is("]")) {
      formula();
      count++;
    }
    close(opening);
    if (list) {
      add(Expression.Kind.LIST, "", count, opening.span());
    }
  }

  private void close(Token opening) {
    String closing = String.valueOf(CLOSING.charAt(OPENING.indexOf(opening.text())));
    if (!lexer.accept(closing)) {
      Token token = lexer.peek();
      if (token.kind() == Kind.END || token.kind() == Kind.BREAK) {
        throw opening.span().error("this bracket is never closed. Add '" + closing + "'.");
      }
      throw token.is(",") || token.is("'")
          ? leftOver(lexer)
          : lexer.expected("an operator or '" + closing + "'");
    }
    nesting--;
  }

  private boolean atOpening() {
    return lexer.peek().kind() == Kind.SYMBOL && OPENING.contains(lexer.peek().text());
  }

  private void enter() {
    if (++nesting > Limit.NESTING.maximum()) {
      throw lexer
          .peek()
          .span()
          .error(
              "this formula is nested too deeply; the limit is %s levels. Use fewer brackets."
                  .formatted(Limit.NESTING.maximum()));
    }
  }

  private void emit(String operator, int arguments, Span start) {
    add(Expression.Kind.OPERATOR, operator, arguments, start);
  }

  private void add(Expression.Kind kind, String text, int arguments, Span start) {
    steps.add(new Expression.Step(kind, text, arguments, since(start)));
  }

  private Span since(Span start) {
    return start.to(lexer.previous().span());
  }
}
