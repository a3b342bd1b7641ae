package dev.winnow.cf.file.hdf5;

import static io.jhdf.Constants.UNDEFINED_ADDRESS;

import io.jhdf.Utils;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/**
 * The heap in which HDF5 keeps an object's attributes, or a group's links, once there are more than
 * eight. jHDF's reader stops at a block that was never allocated, and at nested indirect blocks.
 *
 * <p>The heap's addresses are laid out as a table. Its first two rows are of the smallest blocks,
 * and each later row's are twice as large. Beyond a certain size a block is indirect: it is such a
 * table itself.
 */
final class FractalHeap {
  private static final int MANAGED = 0;
  private static final int HUGE = 1;
  private static final int TINY = 2;
  private static final int CHECKSUMMED = 2;

  /** A block's signature and version. */
  private static final int PREFIX = 5;

  private final Hdf5Bytes bytes;
  private final boolean checksummed;
  private final long hugeIndex;
  private final int width;
  private final long smallest;
  private final long largestDirect;
  private final int offsetBytes;
  private final int lengthBytes;
  private final long root;
  private final int rootRows;
  private final Map<Long, ByteBuffer> blocks = new HashMap<>();
  private final Map<Long, HugeFractalHeapObjectUnfilteredRecord> huge = new HashMap<>();

  FractalHeap(Hdf5Bytes bytes, long address) throws IOException {
    this.bytes = bytes;
    int lengths = bytes.getSizeOfLengths();
    int offsets = bytes.getSizeOfOffsets();
    ByteBuffer header = read(address, 26 + 12L * lengths + 3L * offsets, "FRHP");
    if (header.getShort(PREFIX + Short.BYTES) != 0) {
      throw new IOException("its groups are compressed, which is not supported");
    }
    ChecksumUtils.validateChecksum(header.duplicate().order(ByteOrder.LITTLE_ENDIAN));
    checksummed = (header.position(PREFIX + 2 * Short.BYTES).get() & CHECKSUMMED) != 0;
    long largestManaged = number(header, Integer.BYTES);
    hugeIndex = bytes.address(header.position(header.position() + lengths));
    // Counts of free space and of objects come next.
    header.position(header.position() + 9 * lengths + offsets);
    width = (int) number(header, Short.BYTES);
    smallest = number(header, lengths);
    largestDirect = number(header, lengths);
    offsetBytes = ((int) number(header, Short.BYTES) + 7) / Byte.SIZE;
    lengthBytes = Math.min((log2(largestDirect) + 7) / Byte.SIZE, log2(largestManaged) / 8 + 1);
    root = bytes.address(header.position(header.position() + Short.BYTES));
    rootRows = (int) number(header, Short.BYTES);
  }

  /** Returns the object that a heap id stands for. */
  ByteBuffer object(ByteBuffer heapId) throws IOException {
    ByteBuffer id = heapId.slice().order(ByteOrder.LITTLE_ENDIAN);
    int flags = Byte.toUnsignedInt(id.get());
    ByteBuffer object =
        switch (flags >> 4) {
          case MANAGED -> managed(number(id, offsetBytes), (int) number(id, lengthBytes));
          case HUGE -> huge(id);
          case TINY -> id.slice(1, (flags & 0x0F) + 1);
          default -> throw damaged("an id is of no known kind");
        };
    return object.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Descends from the root to the direct block that holds an offset. */
  private ByteBuffer managed(long offset, int length) throws IOException {
    long address = root;
    long size = smallest;
    long within = offset;
    int rows = rootRows;
    while (rows > 0) {
      long firstRow = width * smallest;
      int row = within < firstRow ? 0 : log2(within / firstRow) + 1;
      if (row >= rows) {
        throw damaged("an object lies outside it");
      }
      size = row == 0 ? smallest : smallest << (row - 1);
      within -= row == 0 ? 0 : width * size;
      address = child(address, rows, row * width + (int) (within / size));
      within %= size;
      rows = size <= largestDirect ? 0 : log2(size / firstRow) + 1;
    }
    return direct(address, size).slice(Math.toIntExact(within), length);
  }

  private long child(long address, int rows, int entry) throws IOException {
    int offsets = bytes.getSizeOfOffsets();
    ByteBuffer block = blocks.get(address);
    if (block == null) {
      block = read(address, blockHeader() + (long) rows * width * offsets + Integer.BYTES, "FHIB");
      ChecksumUtils.validateChecksum(block.duplicate().order(ByteOrder.LITTLE_ENDIAN));
      blocks.put(address, block);
    }
    return bytes.address(block.position(blockHeader() + entry * offsets));
  }

  private ByteBuffer direct(long address, long size) throws IOException {
    ByteBuffer block = blocks.get(address);
    if (block == null) {
      block = read(address, size, "FHDB");
      if (checksummed) {
        // The checksum covers the whole block, with zero in its own place.
        byte[] blanked = new byte[block.limit()];
        ByteBuffer.wrap(blanked).put(block.duplicate()).putInt(blockHeader(), 0);
        if (ChecksumUtils.checksum(blanked) != block.getInt(blockHeader())) {
          throw damaged("a block fails its checksum");
        }
      }
      blocks.put(address, block);
    }
    return block;
  }

  /** A huge object lies outside the heap. Its id is its place if that fits, and else a key. */
  private ByteBuffer huge(ByteBuffer id) throws IOException {
    if (id.remaining() >= bytes.getSizeOfOffsets() + bytes.getSizeOfLengths()) {
      return bytes.map(bytes.address(id), number(id, bytes.getSizeOfLengths()));
    }
    if (huge.isEmpty()) {
      new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(bytes, hugeIndex)
          .getRecords()
          .forEach(object -> huge.put(object.getId(), object));
    }
    HugeFractalHeapObjectUnfilteredRecord object =
        huge.get(number(id, Math.min(id.remaining(), Long.BYTES)));
    if (object == null) {
      throw damaged("a large object is missing");
    }
    return bytes.map(object.getAddress(), object.getLength());
  }

  /** Returns the length of a block's prefix, its heap's address and its own offset. */
  private int blockHeader() {
    return PREFIX + bytes.getSizeOfOffsets() + offsetBytes;
  }

  private ByteBuffer read(long address, long length, String signature) throws IOException {
    if (address == UNDEFINED_ADDRESS) {
      throw damaged("a block is missing");
    }
    ByteBuffer block = bytes.map(address, length).slice().order(ByteOrder.LITTLE_ENDIAN);
    if (!block.slice(0, PREFIX).equals(StandardCharsets.US_ASCII.encode(signature + '\0'))) {
      throw damaged("a block does not start with " + signature);
    }
    return block;
  }

  private static long number(ByteBuffer buffer, int length) {
    return Utils.readBytesAsUnsignedLong(buffer, length);
  }

  private static int log2(long value) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
  }

  private static IOException damaged(String detail) {
    return new IOException("a heap of its attributes or links is damaged (" + detail + ")");
  }
}
