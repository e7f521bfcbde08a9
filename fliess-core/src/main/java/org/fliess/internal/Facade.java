package org.fliess.internal;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a public class and the internal value that it wraps, so that other packages
 * reach that value and no public signature shows it. The public class calls {@link #define} as it
 * is loaded.
 */
public final class Facade<P, V> {
  private record Ways<P, V>(Function<P, V> open, Function<V, P> wrap) {}

  private final Class<P> publicType;
  private volatile @Nullable Ways<P, V> ways;

  public Facade(Class<P> publicType) {
    this.publicType = publicType;
  }

  public void define(Function<P, V> open, Function<V, P> wrap) {
    ways = new Ways<>(open, wrap);
  }

  public V open(P wrapper) {
    return ways().open.apply(wrapper);
  }

  public P wrap(V value) {
    return ways().wrap.apply(value);
  }

  private Ways<P, V> ways() {
    try {
      if (ways == null) {
        MethodHandles.lookup().ensureInitialized(publicType);
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    return Objects.requireNonNull(ways);
  }
}
