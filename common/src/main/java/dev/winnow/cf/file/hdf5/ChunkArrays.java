package dev.winnow.cf.file.hdf5;

import static io.jhdf.Constants.UNDEFINED_ADDRESS;

import dev.winnow.cf.file.hdf5.ChunkIndex.Stored;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads HDF5's fixed and extensible arrays of chunks, by appendix C of its format specification.
 * jHDF's readers of them misplace chunks after a gap, and in a dataset that has room to grow.
 */
final class ChunkArrays {
  /** A signature, a version and the kind of entry start each block. */
  private static final int PREFIX = 6;

  private static final int CHECKSUM = 4;
  private static final int FILTER_MASK = 4;

  private final Hdf5Bytes bytes;
  private final int chunkBytes;
  private final int addressBytes;
  private final Map<Long, ByteBuffer> blocks = new HashMap<>();

  /** The chunks of an array, by number. */
  interface Entries {
    @Nullable Stored get(long number);
  }

  ChunkArrays(Hdf5Bytes bytes, int chunkBytes) {
    this.bytes = bytes;
    this.chunkBytes = chunkBytes;
    this.addressBytes = bytes.getSizeOfOffsets();
  }

  /** A fixed array is one block, which is split into pages if it is long. */
  Entries fixed(long address) {
    ByteBuffer header =
        block(address, PREFIX + 2L + bytes.getSizeOfLengths() + addressBytes, PREFIX);
    int width = header.get();
    long perPage = 1L << header.get();
    long count = Utils.readBytesAsUnsignedLong(header, bytes.getSizeOfLengths());
    long data = bytes.address(header);
    long start = (long) PREFIX + addressBytes;
    return number -> {
      if (data == UNDEFINED_ADDRESS) {
        return null;
      }
      if (count <= perPage) {
        return entry(block(data, start + count * width, start + number * width), width);
      }
      long length = start + ceiling(ceiling(count, perPage), Byte.SIZE);
      return isSet(block(data, length, start), number / perPage)
          ? paged(data + length + CHECKSUM, number, count, perPage, width)
          : null;
    };
  }

  Entries extensible(long address) {
    return new Extensible(address);
  }

  /**
   * An extensible array has its first entries in an index block. The rest are in tiers of data
   * blocks, each tier twice as large as the last. The index block points to the blocks of the first
   * tiers, and to a secondary block of pointers for each later one.
   */
  private final class Extensible implements Entries {
    private final int width;
    private final int direct;
    private final int smallest;
    private final int nearTiers;
    private final int nearBlocks;
    private final long perPage;
    private final long index;
    private final long indexLength;

    /** The bytes before the contents of a secondary block or a data block. */
    private final long start;

    Extensible(long address) {
      int statistics = 6 * bytes.getSizeOfLengths();
      ByteBuffer header = block(address, PREFIX + 6L + statistics + addressBytes, PREFIX);
      width = header.get();
      int bits = header.get();
      direct = Byte.toUnsignedInt(header.get());
      smallest = Byte.toUnsignedInt(header.get());
      int pointers = Byte.toUnsignedInt(header.get());
      perPage = 1L << header.get();
      index = bytes.address(header.position(header.position() + statistics));
      nearTiers = 2 * log2(pointers);
      nearBlocks = 2 * (pointers - 1);
      indexLength = slot(nearBlocks + 1L + bits - log2(smallest) - nearTiers);
      start = PREFIX + addressBytes + ceiling(bits, Byte.SIZE);
    }

    @Override
    public @Nullable Stored get(long number) {
      if (index == UNDEFINED_ADDRESS) {
        return null;
      }
      if (number < direct) {
        return entry(block(index, indexLength, PREFIX + addressBytes + number * width), width);
      }
      int tier = log2((number - direct) / smallest + 1);
      long inTier = number - direct - smallest * ((1L << tier) - 1);
      long count = (long) smallest << ((tier + 1) / 2);
      long data = dataBlock(tier, inTier, count);
      if (data == UNDEFINED_ADDRESS) {
        return null;
      }
      long inBlock = inTier % count;
      return count > perPage
          ? paged(data + start + CHECKSUM, inBlock, count, perPage, width)
          : entry(block(data, start + count * width, start + inBlock * width), width);
    }

    private long dataBlock(int tier, long inTier, long count) {
      if (tier < nearTiers) {
        long before = IntStream.range(0, tier).mapToLong(earlier -> 1L << (earlier / 2)).sum();
        return bytes.address(block(index, indexLength, slot(before + inTier / count)));
      }
      long secondary =
          bytes.address(block(index, indexLength, slot((long) nearBlocks + tier - nearTiers)));
      if (secondary == UNDEFINED_ADDRESS) {
        return secondary;
      }
      long dataBlocks = 1L << (tier / 2);
      long pages = count > perPage ? count / perPage : 0;
      long pointers = start + dataBlocks * ceiling(pages, Byte.SIZE);
      long length = pointers + dataBlocks * addressBytes;
      return pages > 0 && !isSet(block(secondary, length, start), inTier / perPage)
          ? UNDEFINED_ADDRESS
          : bytes.address(block(secondary, length, pointers + inTier / count * addressBytes));
    }

    /** Returns where a pointer lies in the index block. */
    private long slot(long pointer) {
      return PREFIX + (long) direct * width + (pointer + 1) * addressBytes;
    }
  }

  private @Nullable Stored paged(long first, long number, long count, long perPage, int width) {
    long page = number / perPage;
    long length = Math.min(perPage, count - page * perPage) * width;
    long address = first + page * (perPage * width + CHECKSUM);
    return entry(block(address, length, number % perPage * width), width);
  }

  private @Nullable Stored entry(ByteBuffer entry, int width) {
    long address = bytes.address(entry);
    if (address == UNDEFINED_ADDRESS) {
      return null;
    }
    if (width == addressBytes) {
      return new Stored(address, chunkBytes, 0);
    }
    long size = 0;
    for (int i = 0; i < width - addressBytes - FILTER_MASK; i++) {
      size |= Byte.toUnsignedLong(entry.get()) << (Byte.SIZE * i);
    }
    return new Stored(address, size, entry.getInt());
  }

  /** Returns a block, checked against the checksum that follows it, at a position within it. */
  private ByteBuffer block(long address, long length, long position) {
    ByteBuffer block = blocks.get(address);
    if (block == null) {
      block = bytes.map(address, length + CHECKSUM);
      ChecksumUtils.validateChecksum(block);
      blocks.put(address, block);
    }
    return block.limit((int) length).position(Math.toIntExact(position));
  }

  private static boolean isSet(ByteBuffer bitmap, long bit) {
    return (bitmap.get(bitmap.position() + (int) (bit / Byte.SIZE)) & (0x80 >> (bit % Byte.SIZE)))
        != 0;
  }

  private static long ceiling(long count, long divisor) {
    return (count + divisor - 1) / divisor;
  }

  private static int log2(long number) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(number);
  }
}
