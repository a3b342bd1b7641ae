package dev.winnow.cf.file;

import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The chunks of one file that were decoded last. They give way when memory is short. */
public final class ChunkCache {
  private static final long CAPACITY = 128 << 20;

  /** What an entry costs besides its data, so that tiny chunks do not pile up. */
  private static final int OVERHEAD = 4096;

  private final Map<Long, Kept> chunks = new LinkedHashMap<>(16, 0.75f, true);
  private long held;

  private record Kept(SoftReference<byte[]> data, long cost) {}

  public byte @Nullable [] get(long address) {
    Kept kept = chunks.get(address);
    return kept == null ? null : kept.data().get();
  }

  /** Notes that a chunk is being decoded, and returns whether it was not decoded lately. */
  public boolean isNew(long address) {
    if (chunks.containsKey(address)) {
      return false;
    }
    put(address, new Kept(new SoftReference<>(null), OVERHEAD));
    return true;
  }

  public void put(long address, byte[] data) {
    put(address, new Kept(new SoftReference<>(data), (long) data.length + OVERHEAD));
  }

  private void put(long address, Kept kept) {
    Kept lost = chunks.put(address, kept);
    held += kept.cost() - (lost == null ? 0 : lost.cost());
    for (Iterator<Kept> oldest = chunks.values().iterator();
        held > CAPACITY && chunks.size() > 1; ) {
      held -= oldest.next().cost();
      oldest.remove();
    }
  }
}
