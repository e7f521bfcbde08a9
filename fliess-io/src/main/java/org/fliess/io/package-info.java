/**
 * Files: models, saved series, recorded signals and tables of results.
 *
 * <p>{@code ModelFile} and {@code SeriesFile} read a system. {@code DataFile} reads a recording
 * from delimited text, a workbook, or a MATLAB or NumPy file, and {@code TableWriter} writes
 * results in the same formats.
 *
 * <p>A reader works out what a file marks or makes plain, such as its encoding and its delimiter.
 * Where two readings would give different numbers, it throws an {@link org.fliess.InputException}
 * that names the line and the option that settles it. A file that cannot be opened or written is an
 * {@code InputException} too. An output file appears whole or not at all.
 */
@NullMarked
package org.fliess.io;

import org.jspecify.annotations.NullMarked;
