package org.fliess.model.internal.syntax;

import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/** The indices and function arguments that have values at one place in an expansion. */
final class Scope {
  static final Scope EMPTY = new Scope(null, "", null, "", 1);

  /** About how often this place is expanded. */
  final double repeats;

  private final @Nullable Scope outer;
  private final String name;
  private final @Nullable Expression value;

  /** What messages add to a place, such as ", for i = 3". */
  private final String context;

  private Span.@Nullable Source source;

  private Scope(
      @Nullable Scope outer,
      String name,
      @Nullable Expression value,
      String context,
      double repeats) {
    this.outer = outer;
    this.name = name;
    this.value = value;
    this.context = context;
    this.repeats = repeats;
  }

  Scope withIndex(String index, long number, long count) {
    String label = index.substring(index.lastIndexOf('.') + 1) + " = " + number;
    return new Scope(
        this,
        index,
        Expression.number(Long.toString(number)),
        context + (context.contains(" = ") ? ", " : ", for ") + label,
        repeats * count);
  }

  Scope withArgument(String parameter, Expression argument) {
    return new Scope(this, parameter, argument, context, repeats);
  }

  /** These values, inside a function that is called from another scope. */
  Scope calledFrom(Scope caller) {
    return new Scope(this, "", null, caller.context, caller.repeats);
  }

  @Nullable Expression find(String wanted) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      if (scope.name.equals(wanted)) {
        return scope.value;
      }
    }
    return null;
  }

  /** The same place, which names the indices in its messages. */
  Span place(Span span) {
    if (context.isEmpty()) {
      return span;
    }
    Span.Source plain = span.source();
    Span.Source own = source;
    if (own == null || !own.name().equals(plain.name()) || !own.text().equals(plain.text())) {
      own = new Span.Source(plain.name(), plain.text(), plain.hasLines(), context);
      source = own;
    }
    return new Span(own, span.start(), span.end());
  }
}
