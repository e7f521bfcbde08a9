package org.fliess.model.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.Limit;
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
 * atom       = number | name | name "(" formula {"," formula} ")" | "(" formula ")"
 * </pre>
 */
public final class ExpressionParser {
  private static final String OPENING = "([{";
  private static final String CLOSING = ")]}";

  private static final Set<String> RELATIONS = Set.of("<", "<=", ">", ">=", "==", "!=");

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
    ExpressionParser parser = new ExpressionParser(lexer);
    Span start = lexer.peek().span();
    parser.formula();
    return new Expression(parser.steps, parser.since(start));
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
      int arguments = atOpening() ? bracketed(true) : 0;
      add(
          arguments > 0 ? Expression.Kind.CALL : Expression.Kind.NAME,
          token.text(),
          arguments,
          token.span());
    } else if (lexer.accept("√")) {
      operand();
      emit("√", 1, token.span());
    } else if (atOpening()) {
      bracketed(false);
    } else {
      throw lexer.expected("a number, a name or a bracket");
    }
  }

  private int bracketed(boolean list) {
    enter();
    Token opening = lexer.next();
    int count = 0;
    do {
      formula();
      count++;
    } while (list && lexer.accept(","));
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
    return count;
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
