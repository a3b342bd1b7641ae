package dev.winnow.cf.file.hdf5;

import dev.winnow.cf.file.ChunkCache;
import dev.winnow.cf.file.ContiguousRuns;
import dev.winnow.cf.file.ElementLayout;
import dev.winnow.cf.file.Limits;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.SpareBuffers;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The layout of an HDF5 variable that is stored in chunks, each compressed by itself. */
final class Chunked implements ElementLayout {
  /** A larger chunk is always kept, since decoding it twice would cost too much. */
  private static final int SMALL_BYTES = 1 << 20;

  private final SpareBuffers spares = new SpareBuffers();
  private final Hdf5Bytes bytes;
  private final int[] extent;
  private final int[] shape;
  private final int width;
  private final int chunkBytes;
  private final Filters filters;
  private final ChunkIndex index;
  private final ChunkCache cache;

  Chunked(Hdf5Dataset dataset, DataLayoutMessage layout, ChunkCache cache) throws IOException {
    this.bytes = dataset.object().bytes();
    this.extent = dataset.extent();
    this.cache = cache;
    this.width = dataset.object().type().getSize();
    this.shape =
        Arrays.copyOf(
            layout instanceof ChunkedDataLayoutMessageV4 recent
                ? recent.getChunkDimensions()
                : ((ChunkedDataLayoutMessage) layout).getChunkDimensions(),
            extent.length);
    this.chunkBytes =
        Limits.check(
            Math.multiplyExact(Slab.whole(shape).size(), width),
            Limits.BLOCK,
            "bytes in a chunk of " + dataset.path());
    this.filters = Filters.of(dataset);
    this.index = ChunkIndex.of(dataset, layout, shape, chunkBytes);
  }

  @Override
  public void read(Slab slab, Sink sink) throws IOException {
    int[] first = new int[shape.length];
    int[] counts = new int[shape.length];
    for (int d = 0; d < shape.length; d++) {
      int end = Math.min(extent[d], slab.origin()[d] + slab.shape()[d]);
      first[d] = slab.origin()[d] / shape[d];
      counts[d] = end <= slab.origin()[d] ? 0 : (end - 1) / shape[d] - first[d] + 1;
    }
    long[] steps = Slab.whole(counts).strides();
    long total = Slab.whole(counts).size();
    for (long n = 0; n < total; n++) {
      int[] position = new int[shape.length];
      for (int d = 0; d < shape.length; d++) {
        position[d] = first[d] + (int) (n / steps[d] % counts[d]);
      }
      ChunkIndex.Stored chunk = index.find(position);
      if (chunk != null) {
        copy(ByteBuffer.wrap(decoded(chunk, isSpent(position, slab))), position, slab, sink);
      }
    }
  }

  private void copy(ByteBuffer data, int[] position, Slab slab, Sink sink) throws IOException {
    int[] origin = new int[shape.length];
    int[] written = new int[shape.length];
    for (int d = 0; d < shape.length; d++) {
      origin[d] = position[d] * shape[d];
      written[d] = Math.min(shape[d], extent[d] - origin[d]);
    }
    ContiguousRuns.forEach(
        slab,
        new Slab(origin, written),
        ContiguousRuns.strides(shape, width),
        width,
        (from, to, count) -> sink.take(data.position((int) from), to, count));
  }

  /** Returns whether a slab takes all of a small chunk's steps, so that the next needs none. */
  private boolean isSpent(int[] position, Slab slab) {
    for (int d = 0; d < shape.length && d < Math.max(1, shape.length - 2); d++) {
      long start = (long) position[d] * shape[d];
      long end = Math.min(extent[d], start + shape[d]);
      if (start < slab.origin()[d] || end > slab.origin()[d] + slab.shape()[d]) {
        return false;
      }
    }
    return chunkBytes <= SMALL_BYTES;
  }

  /** Returns a chunk's bytes until the next call. A spent one is kept only if it is asked again. */
  private byte[] decoded(ChunkIndex.Stored chunk, boolean spent) throws IOException {
    byte[] data = cache.get(chunk.address());
    if (data == null) {
      boolean keep = !spent || !cache.isNew(chunk.address());
      IntFunction<byte[]> arrays = keep ? byte[]::new : spares;
      long start = bytes.getUserBlockSize() + chunk.address();
      byte[] raw =
          bytes
              .file()
              .read(start, chunk.size(), chunk.size() == chunkBytes ? arrays : byte[]::new)
              .array();
      data = filters.undo(raw, chunk.skipped(), chunkBytes, arrays);
      if (keep) {
        cache.put(chunk.address(), data);
      }
    }
    return data;
  }
}
