package dev.winnow.cf.file.hdf5;

import static io.jhdf.Constants.UNDEFINED_ADDRESS;

import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataSpace;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the chunks of a dataset, by any of the six kinds of index that HDF5 has. */
interface ChunkIndex {
  /** A chunk in the file. A bit of {@code skipped} is set for each filter that was not applied. */
  record Stored(long address, long size, long skipped) {}

  /** Returns the chunk that is so many chunks along each dimension, if it was ever written. */
  @Nullable Stored find(int[] position);

  static ChunkIndex of(Hdf5Dataset dataset, DataLayoutMessage layout, int[] shape, int size) {
    Hdf5Bytes bytes = dataset.object().bytes();
    if (!(layout instanceof ChunkedDataLayoutMessageV4 recent)) {
      long root = ((ChunkedDataLayoutMessage) layout).getBTreeAddress();
      return root == UNDEFINED_ADDRESS
          ? position -> null
          : listed(BTreeV1.createDataBTree(bytes, root, shape.length).getChunks(), shape);
    }
    long address = recent.getAddress();
    if (address == UNDEFINED_ADDRESS) {
      return position -> null;
    }
    DataSpace space = dataset.object().space();
    DatasetInfo info = new DatasetInfo(size, space.getDimensionsAsLong(), shape);
    long[] most = space.getMaxSizes();
    return switch (recent.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          listed(new SingleChunkIndex(recent, info).getAllChunks(), shape);
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
          numbered(n -> new Stored(address + n * size, size, 0), shape, most);
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
          numbered(new ChunkArrays(bytes, size).fixed(address), shape, most);
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX ->
          numbered(new ChunkArrays(bytes, size).extensible(address), shape, most);
      default -> listed(new BTreeIndex(bytes, address, info).getAllChunks(), shape);
    };
  }

  private static ChunkIndex listed(Collection<Chunk> chunks, int[] shape) {
    Map<List<Integer>, Stored> byPosition = new HashMap<>();
    for (Chunk chunk : chunks) {
      long[] origin = chunk.getChunkOffset();
      long[] mask = chunk.getFilterMask().toLongArray();
      byPosition.put(
          IntStream.range(0, shape.length).mapToObj(d -> (int) (origin[d] / shape[d])).toList(),
          new Stored(chunk.getAddress(), chunk.getSize(), mask.length == 0 ? 0 : mask[0]));
    }
    return position -> byPosition.get(Arrays.stream(position).boxed().toList());
  }

  /** Numbers chunks over the most that the dataset may grow to, an unlimited dimension slowest. */
  private static ChunkIndex numbered(ChunkArrays.Entries entries, int[] shape, long[] most) {
    return position -> {
      long number = 0;
      long stride = 1;
      long unlimited = 0;
      for (int d = shape.length - 1; d >= 0; d--) {
        if (most[d] < 0) {
          unlimited = position[d];
        } else {
          number += position[d] * stride;
          stride *= (most[d] + shape[d] - 1) / shape[d];
        }
      }
      return entries.get(number + unlimited * stride);
    };
  }
}
