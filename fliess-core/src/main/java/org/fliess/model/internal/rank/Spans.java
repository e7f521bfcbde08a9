package org.fliess.model.internal.rank;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fliess.InputException;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.rank.Arithmetic.Scalar;
import org.jspecify.annotations.Nullable;

/**
 * What the outputs see of a model and what its inputs reach, as spans in one arithmetic.
 *
 * <p>At a general state a span is complete once one order adds nothing. At the start it may pause
 * for many orders, but its rank is at most the general one, and getting there proves it complete.
 *
 * <p>A question is first asked of {@link Residues}. If the model has functions, those give upper
 * bounds, and the orders at which they are met. {@link Balls} then give lower bounds, with more
 * digits until the two agree. For one thread.
 */
public final class Spans {
  /** How far an answer can be relied on. */
  public enum Status {
    /** Right, but for a chance that random values were special. */
    SURE,
    /** It rests on numbers that are zero in arithmetic of 70 digits or more. */
    DIGITS,
    /** Higher derivatives than were taken, or other pieces of a switch, might raise a rank. */
    OPEN
  }

  /** The answer to a question, and the spans that gave it. */
  public record Answer<A>(A value, Status status, Spans spans) {}

  private enum Kind {
    SEEN,
    SEEN_OF_FREE,
    REACHED
  }

  private record Found(Echelon span, boolean complete) {}

  /** With more columns than this, the least precision is seldom enough. */
  private static final int FEW_COLUMNS = 12;

  /** Tries at general values for which every formula has a value. */
  private static final int ATTEMPTS = 16;

  // A rank that stays below the general one is sought to the order 3 columns + 24: as far as a
  // cubic term at the end of a chain, or a high power in a small model, needs to show.
  private static final int ORDERS_PER_COLUMN = 3;
  private static final int SPARE_ORDERS = 24;

  public final Arithmetic arithmetic;

  private final SmoothModel model;
  private final int free;
  private final int states;
  private final Point start;
  private final Lazy<Point> onMotion = new Lazy<>(this::findOnMotion);
  private final Map<List<Object>, Flow> flows = new HashMap<>();
  private final Map<Kind, Found> found = new EnumMap<>(Kind.class);

  /** The same spans in residues, unless these are those. */
  private final @Nullable Spans bounds;

  private final Map<Integer, Spans> finer = new HashMap<>();
  private boolean complete;

  /** Whether the digits have run out in some span. */
  private boolean coarse;

  public Spans(SmoothModel model) {
    this(model, new Residues(model.seed), null);
  }

  private Spans(SmoothModel model, Arithmetic arithmetic, @Nullable Spans bounds) {
    this.model = model;
    this.arithmetic = arithmetic;
    this.bounds = bounds;
    free = model.free.length;
    states = model.rates.length;
    start = valid(attempt -> new Point(model, arithmetic, attempt));
  }

  static int lastOrder(int columns) {
    return ORDERS_PER_COLUMN * columns + SPARE_ORDERS;
  }

  /** An answer that is right for a rational model, and otherwise errs towards higher ranks. */
  <A> Answer<A> bound(Function<Spans, A> question) {
    complete = model.firstSwitch().isEmpty();
    A value = question.apply(this);
    return new Answer<>(value, complete ? Status.SURE : Status.OPEN, this);
  }

  /** Answers a question about the spans. Answers are compared by {@code equals}. */
  public <A> Answer<A> ask(Function<Spans, A> question) {
    Answer<A> upper = bound(question);
    if (zeroTest() == Status.SURE) {
      return upper;
    }
    A before = upper.value;
    for (int bits = Balls.MOST_BITS / (Math.max(free, states) > FEW_COLUMNS ? 2 : 4); ; bits *= 2) {
      Spans precise = finer.computeIfAbsent(bits, key -> new Spans(model, new Balls(key), this));
      if (precise.coarse) {
        continue;
      }
      A value = question.apply(precise);
      boolean steady = value.equals(before) && !precise.coarse;
      if (value.equals(upper.value)) {
        return new Answer<>(value, upper.status, precise);
      } else if (steady || bits == Balls.MOST_BITS) {
        return new Answer<>(
            value, steady && upper.status == Status.SURE ? Status.DIGITS : Status.OPEN, precise);
      }
      before = value;
    }
  }

  /** What it is worth that a number is zero in the spans of an answer. */
  public Status zeroTest() {
    return flow(start, 0, 0).isRational() ? Status.SURE : Status.DIGITS;
  }

  public Point start() {
    return start;
  }

  /** A general state of the smallest flat that holds every motion from the start. */
  public Point onMotion() {
    return onMotion.get();
  }

  /** The outputs' derivatives by the declared states, at a general state. No value may be free. */
  public Echelon observed() {
    // The start's span is needed anyway, and no rank is higher there.
    boolean wasComplete = complete;
    Echelon atStart = seen().first(model.declared);
    complete = wasComplete;
    if (atStart.rank() == model.declared || coarse) {
      return atStart;
    }
    Point general = valid(start::anywhere);
    return atGeneralState(flow(general, free, model.declared)::outputs, model.declared);
  }

  /** The outputs' derivatives by the free values and then the states, at the start. */
  public Echelon seen() {
    return atStart(Kind.SEEN, free + states, flow -> flow::outputs);
  }

  /** The brackets with an input's field in them, at the start. No value may be free. */
  public Echelon reached() {
    return atStart(Kind.REACHED, states, flow -> flow::directions);
  }

  /** The outputs' derivatives by the free values alone. */
  Echelon seenOfFree() {
    if (bounds != null) {
      return atStart(Kind.SEEN_OF_FREE, free, flow -> flow::outputs);
    }
    Echelon span =
        new Echelon(arithmetic, free)
            .fill(flow(start, 0, free)::outputs, free, free + states, Integer.MAX_VALUE);
    span = span.rank() == free ? span : seen().first(free);
    complete |= span.rank() == free;
    found.put(Kind.SEEN_OF_FREE, new Found(span, complete));
    return span;
  }

  private Echelon atStart(
      Kind kind, int columns, Function<Flow, IntFunction<List<Scalar[]>>> rows) {
    Found result = found.get(kind);
    if (result == null) {
      int goal;
      int last;
      if (bounds == null) {
        goal = atGeneralState(rows.apply(flow(onMotion(), 0, columns)), columns).rank();
        last = lastOrder(columns);
      } else {
        Echelon upper = Objects.requireNonNull(bounds.found.get(kind)).span;
        goal = upper.rank();
        last = upper.order() + SPARE_ORDERS;
      }
      Echelon span =
          new Echelon(arithmetic, columns)
              .fill(rows.apply(flow(start, 0, columns)), goal, last, Integer.MAX_VALUE);
      coarse |= span.coarse;
      result = new Found(span, span.rank() == goal);
      found.put(kind, result);
    }
    complete &= result.complete;
    return result.span;
  }

  private Echelon atGeneralState(IntFunction<List<Scalar[]>> rows, int columns) {
    Echelon span = new Echelon(arithmetic, columns).fill(rows, columns, columns, 1);
    coarse |= span.coarse;
    return span;
  }

  private Flow flow(Point point, int firstColumn, int columns) {
    return flows.computeIfAbsent(
        List.of(point, firstColumn, columns), key -> new Flow(point, firstColumn, columns));
  }

  /** Widens the flat by the rates at a general state and input, until they lie within it. */
  private Point findOnMotion() {
    Found reached = found.get(Kind.REACHED);
    Echelon flat = reached == null ? new Echelon(arithmetic, states) : reached.span.first(states);
    boolean widened = true;
    while (widened && flat.rank() < states) {
      widened =
          flat.add(
              valid(attempt -> start.within(flat, flat.rank() + 1, attempt)).values(model.rates));
    }
    return valid(attempt -> start.within(flat, 0, attempt));
  }

  private Point valid(IntFunction<Point> byAttempt) {
    for (int attempt = 0; ; attempt++) {
      try {
        Point point = byAttempt.apply(attempt);
        var unused = new Flow(point, 0, 0);
        return point;
      } catch (InputException outsideDomain) {
        if (attempt == ATTEMPTS) {
          throw outsideDomain;
        }
      }
    }
  }
}
