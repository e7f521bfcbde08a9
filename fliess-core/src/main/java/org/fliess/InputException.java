package org.fliess;

/**
 * Something that the caller can mend: bad text, mismatched sizes, or a request past a {@link
 * Limit}. The message names the place, the cause and the remedy, and is fit to show to a user.
 * Overflow in floating point is an {@link ArithmeticException} instead.
 */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** An exception with the message for the user. */
  public InputException(String message) {
    super(message);
  }

  /** An exception with the message for the user, which stands without the cause. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
