package org.fliess.io.internal.array;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.FillValueMessage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.fliess.io.internal.InputFiles;

/**
 * The entries of an HDF5 array, fetched a block at a time. A block is one of the file's compressed
 * chunks, or a stretch of a plain array. Enough are kept to read the array along its longest side.
 */
final class HdfBlocks {
  private static final int PLAIN_ENTRIES = 1 << 10;

  /** The memory that the blocks of all a file's arrays take. */
  static final class Budget {
    private final String source;
    private long held;

    Budget(String source, long held) {
      this.source = source;
      this.held = held;
    }
  }

  private final Dataset data;
  private final NumberType type;
  private final Budget budget;
  private final int[] shape;

  /** The shape of a chunk; empty for a plain array. */
  private final int[] chunk;

  private final long kept;
  private final Map<Long, ByteBuffer> blocks = new LinkedHashMap<>(16, 0.75f, true);

  HdfBlocks(Dataset data, NumberType type, Budget budget) {
    this.data = data;
    this.type = type;
    this.budget = budget;
    shape = data.getDimensions();
    chunk =
        data instanceof ChunkedDataset chunked
            ? Arrays.copyOf(chunked.getChunkDimensions(), shape.length)
            : new int[0];
    int longest = Arrays.stream(shape).max().orElse(1);
    int along =
        IntStream.range(0, shape.length).filter(d -> shape[d] == longest).findFirst().orElse(0);
    long across = 1;
    for (int d = 0; d < shape.length; d++) {
      across *= d == along ? 1 : chunk.length == 0 ? shape[d] : (shape[d] - 1) / chunk[d] + 1;
    }
    kept = across + 1;
  }

  /** The entry at an index, counted with the last dimension fastest. */
  Object at(long index) {
    long block = index / PLAIN_ENTRIES;
    long within = index % PLAIN_ENTRIES;
    if (chunk.length > 0) {
      // A chunk is known by the index of its first entry.
      block = index;
      within = 0;
      long stride = 1;
      long chunkStride = 1;
      for (int d = shape.length - 1; d >= 0; d--) {
        long offset = index / stride % shape[d] % chunk[d];
        block -= offset * stride;
        within += offset * chunkStride;
        stride *= shape[d];
        chunkStride *= chunk[d];
      }
    }
    try {
      ByteBuffer bytes = blocks.get(block);
      return type.read(bytes != null ? bytes : load(block), Math.toIntExact(within * type.size()));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw InputFiles.damaged(budget.source, "MATLAB file", e);
    }
  }

  private ByteBuffer load(long block) {
    long size =
        type.size()
            * (chunk.length == 0
                ? PLAIN_ENTRIES
                : Arrays.stream(chunk).asLongStream().reduce(1, Math::multiplyExact));
    if (blocks.size() >= kept) {
      blocks.remove(blocks.keySet().iterator().next());
    } else {
      budget.held += size;
    }
    // While a chunk is unpacked, it is held up to three more times.
    InputFiles.checkHeld(budget.held + 3 * size, budget.source);
    ByteBuffer bytes = fetch(block, size).slice();
    blocks.put(block, bytes);
    return bytes;
  }

  private ByteBuffer fetch(long block, long size) {
    if (data.isEmpty()) {
      return unwritten(size);
    } else if (data instanceof ChunkedDataset chunked) {
      int[] first = new int[shape.length];
      long rest = block;
      for (int d = shape.length - 1; d >= 0; d--) {
        first[d] = (int) (rest % shape[d]);
        rest /= shape[d];
      }
      try {
        return ByteBuffer.wrap(chunked.getDecompressedChunk(first));
      } catch (HdfException e) {
        // The library has no other way to tell an absent chunk from a damaged one.
        if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
          return unwritten(size);
        }
        throw e;
      }
    }
    long start = block * size;
    int length = (int) Math.min(size, data.getSizeInBytes() - start);
    if (data instanceof ContiguousDataset plain) {
      return data.getHdfFile()
          .getHdfBackingStorage()
          .readBufferFromAddress(plain.getDataAddress() + start, length);
    }
    ByteBuffer whole = ((DatasetBase) data).getDataBuffer();
    return whole.slice(whole.position() + (int) start, length);
  }

  /** What was never written has the array's fill value, which is 0 unless it states another. */
  private ByteBuffer unwritten(long size) {
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(size));
    for (FillValueMessage fill :
        ((DatasetBase) data).getHeader().getMessagesOfType(FillValueMessage.class)) {
      ByteBuffer value = fill.isFillValueDefined() ? fill.getFillValue() : null;
      while (value != null && value.limit() == type.size() && bytes.hasRemaining()) {
        bytes.put(value.duplicate().rewind());
      }
    }
    return bytes.rewind();
  }
}
