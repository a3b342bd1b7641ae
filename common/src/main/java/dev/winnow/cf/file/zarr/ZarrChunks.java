package dev.winnow.cf.file.zarr;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StorageOutage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.file.ChunkCache;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.Limits;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.zarr.ZarrArray.Shards;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds and decodes the chunks of one array that a slab touches. */
final class ZarrChunks {
  /** An offset and a length. */
  private static final int INDEX_ENTRY = 2 * Long.BYTES;

  /** The bits of a key in the cache that number an array's chunks. */
  private static final int CHUNK_BITS = 46;

  private final Storage storage;
  private final Location folder;
  private final ZarrArray array;
  private final ChunkCache cache;
  private final long firstKey;
  private final int[] chunk;
  private final int[] steps;
  private String indexed = "";
  private ByteBuffer index = ByteBuffer.allocate(0);

  /** Copies elements that lie {@code step} apart in a chunk to neighbouring places in a slab. */
  interface RunCopier {
    void copy(int from, int step, int to, int count);
  }

  /** Takes the store's cache, and a number that no other array in it has. */
  ZarrChunks(Storage storage, Location folder, ZarrArray array, ChunkCache cache, int number) {
    this.storage = storage;
    this.folder = folder;
    this.array = array;
    this.cache = cache;
    this.firstKey = (long) number << CHUNK_BITS;
    this.chunk = array.chunk();
    this.steps = new int[chunk.length];
    int step = 1;
    for (int d = chunk.length - 1; d >= 0; d--) {
      steps[array.order()[d]] = step;
      step *= chunk[array.order()[d]];
    }
  }

  /** Copies a slab's elements, in storage order, from each chunk that was written. */
  void read(Slab slab, Function<byte[], RunCopier> copiers) throws IOException {
    if (slab.size() == 0) {
      return;
    }
    int[] first = each(d -> slab.origin()[d] / chunk[d]);
    int[] end = each(d -> (slab.origin()[d] + slab.shape()[d] - 1) / chunk[d] + 1);
    int[] place = first.clone();
    do {
      try {
        byte[] bytes = decoded(place);
        if (bytes != null) {
          copy(slab, place, copiers.apply(bytes));
        }
      } catch (InputException | UncheckedIOException | StorageOutage e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        throw new IOException(
            Text.format(
                "the chunk %s/%s is damaged (%s)",
                array.variable().name(), key(place), e.getMessage()),
            e);
      }
    } while (advance(place, first, end, chunk.length));
  }

  private void copy(Slab slab, int[] place, RunCopier copier) {
    int last = chunk.length - 1;
    if (last < 0) {
      copier.copy(0, 1, 0, 1);
      return;
    }
    int[] low = each(d -> Math.max(slab.origin()[d], place[d] * chunk[d]));
    int[] high =
        each(d -> (int) Math.min(slab.origin()[d] + slab.shape()[d], (place[d] + 1L) * chunk[d]));
    long[] strides = slab.strides();
    int[] at = low.clone();
    do {
      int from = 0;
      int to = 0;
      for (int d = 0; d <= last; d++) {
        from += at[d] % chunk[d] * steps[d];
        to += (int) ((at[d] - slab.origin()[d]) * strides[d]);
      }
      copier.copy(from, steps[last], to, high[last] - low[last]);
    } while (advance(at, low, high, last));
  }

  /** Counts on through a box in its first dimensions, and returns false at its end. */
  private static boolean advance(int[] at, int[] low, int[] high, int dimensions) {
    for (int d = dimensions - 1; d >= 0; d--) {
      if (++at[d] < high[d]) {
        return true;
      }
      at[d] = low[d];
    }
    return false;
  }

  private int[] each(IntUnaryOperator ofDimension) {
    return IntStream.range(0, chunk.length).map(ofDimension).toArray();
  }

  private byte @Nullable [] decoded(int[] place) throws IOException {
    long number = 0;
    for (int d = 0; d < place.length; d++) {
      number = number * (array.variable().shape()[d] / chunk[d] + 1) + place[d];
    }
    byte[] kept = cache.get(firstKey + number);
    if (kept != null) {
      return kept;
    }
    byte[] data = stored(place);
    if (data == null) {
      return null;
    }
    long size = Slab.whole(chunk).size() * array.element().width();
    int most = size == 0 ? Limits.TEXT_BYTES : (int) (size + size / 8 + 1024);
    for (int c = array.codecs().size() - 1; c >= 0; c--) {
      data = array.codecs().get(c).decode(data, most);
    }
    if (size > 0 && data.length != size) {
      throw new IOException("it has " + data.length + " bytes and should have " + size);
    }
    cache.put(firstKey + number, data);
    return data;
  }

  private String key(int[] place) {
    Shards shards = array.shards();
    return array.key(shards == null ? place : each(d -> place[d] / (shards.shape()[d] / chunk[d])));
  }

  private byte @Nullable [] stored(int[] place) throws IOException {
    String key = key(place);
    Optional<StoredFile> file = storage.find(folder.child(key));
    if (file.isEmpty()) {
      return null;
    }
    try (FileBytes bytes = new FileBytes(storage.open(file.get()), file.get())) {
      Shards shards = array.shards();
      if (shards == null) {
        return bytes.read(0, file.get().size()).array();
      }
      int[] counts = each(d -> shards.shape()[d] / chunk[d]);
      if (!indexed.equals(key)) {
        index = index(bytes, shards, Slab.whole(counts).size());
        indexed = key;
      }
      int entry = 0;
      for (int d = 0; d < place.length; d++) {
        entry = entry * counts[d] + place[d] % counts[d];
      }
      long offset = index.getLong(entry * INDEX_ENTRY);
      long length = index.getLong(entry * INDEX_ENTRY + Long.BYTES);
      return offset == -1 && length == -1 ? null : bytes.read(offset, length).array();
    }
  }

  private static ByteBuffer index(FileBytes bytes, Shards shards, long chunks) throws IOException {
    long length = chunks * INDEX_ENTRY + (shards.indexChecked() ? Integer.BYTES : 0);
    byte[] index =
        bytes.read(shards.indexFirst() ? 0 : bytes.file().size() - length, length).array();
    return ByteBuffer.wrap(shards.indexChecked() ? ZarrCodec.verified(index) : index)
        .order(shards.indexOrder());
  }
}
