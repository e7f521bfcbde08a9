/**
 * The command line. It reads arguments and files, calls the library and prints; it holds no
 * mathematics, and only {@link org.fliess.cli.Main} is public.
 *
 * <p>Command {@code foo} is the class {@code FooCommand}, a {@code Subcommand} with picocli
 * annotations. Commands share these parts:
 *
 * <ul>
 *   <li>{@code Terminal}: the standard streams, notes, warnings and progress;
 *   <li>{@code SystemOptions} and {@code SystemArgument}: a model file, saved series or polynomial;
 *   <li>{@code DataArguments}: how to read a data file;
 *   <li>{@code OutputOptions} and {@code Table}: a series or table as text, CSV, JSON or LaTeX;
 *   <li>{@code Chart}: plots.
 * </ul>
 *
 * <p>A command reports a user's mistake by throwing {@link org.fliess.InputException}.
 */
@NullMarked
package org.fliess.cli;

import org.jspecify.annotations.NullMarked;
