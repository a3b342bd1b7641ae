package dev.winnow.cf.file.hdf5;

import dev.winnow.base.InputException;
import dev.winnow.base.StorageOutage;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.Limits;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Objects;

/** A file's bytes as jHDF's parsers want them: by addresses that count from the superblock. */
final class Hdf5Bytes implements HdfBackingStorage {
  private static final String SIGNATURE = "\211HDF\r\n\032\n";
  private static final int FIRST_USER_BLOCK = 512;
  private static final int LAST_USER_BLOCK = 1 << 16;
  private static final int SUPERBLOCK_BYTES = 256;

  private final FileBytes bytes;
  private final long base;
  private final Superblock superblock;

  /** What one parse may still read, which ends any loop in a damaged file's structure. */
  private long allowance;

  /** Something that jHDF takes part in. */
  interface Parse<T> {
    T run() throws IOException;
  }

  Hdf5Bytes(FileBytes bytes) throws IOException {
    this.bytes = bytes;
    this.base = start(bytes);
    ByteBuffer start = ByteBuffer.wrap(bytes.peek(base, SUPERBLOCK_BYTES));
    this.superblock = parse(() -> Superblock.readSuperblock(start.order(ByteOrder.LITTLE_ENDIAN)));
    if (superblock.getEndOfFileAddress() > size() || size() < base + SUPERBLOCK_BYTES / 2) {
      throw FileBytes.cutShort();
    }
  }

  /** Runs a parse, and reports any way in which it fails as damage to the file. */
  <T> T parse(Parse<T> parse) throws IOException {
    allowance = Math.min(Limits.BLOCK, 16 * bytes.file().size());
    try {
      return parse.run();
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        if (cause instanceof StorageOutage outage) {
          throw outage;
        }
        cause = cause.getCause();
      }
      String detail = Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
      throw new IOException(
          cause instanceof IOException ? detail : "it cannot be decoded (" + detail + ")", e);
    }
  }

  FileBytes file() {
    return bytes;
  }

  /** Returns the address of the root group's header. */
  long root() {
    return superblock instanceof Superblock.SuperblockV0V1 old
        ? new SymbolTableEntry(this, old.getRootGroupSymbolTableAddress()).getObjectHeaderAddress()
        : ((Superblock.SuperblockV2V3) superblock).getRootGroupObjectHeaderAddress();
  }

  /** Reads an address from a buffer. */
  long address(ByteBuffer buffer) {
    return Utils.readBytesAsUnsignedLong(buffer, getSizeOfOffsets());
  }

  @Override
  public ByteBuffer readBufferFromAddress(long address, int length) {
    return map(address, length);
  }

  @Override
  public ByteBuffer map(long address, long length) {
    return mapNoOffset(address < 0 ? address : base + address, length);
  }

  @Override
  public ByteBuffer mapNoOffset(long position, long length) {
    try {
      Limits.check(length, Limits.HEADER_BYTES, "bytes of header");
      allowance -= length;
      if (allowance < 0) {
        throw new IOException("its structure is damaged (it runs in a loop)");
      }
      return bytes.read(position, length).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long getUserBlockSize() {
    return base;
  }

  @Override
  public Superblock getSuperblock() {
    return superblock;
  }

  @Override
  public FileChannel getFileChannel() {
    throw new UnsupportedOperationException("a Hadoop stream has no channel");
  }

  @Override
  public int getSizeOfOffsets() {
    return superblock.getSizeOfOffsets();
  }

  @Override
  public int getSizeOfLengths() {
    return superblock.getSizeOfLengths();
  }

  /** Leaves the file open, for its owner to close. */
  @Override
  public void close() {}

  @Override
  public long size() {
    return bytes.file().size();
  }

  @Override
  public boolean inMemory() {
    return false;
  }

  /** Returns where HDF5 starts, or -1. It may follow a block whose size is a power of two. */
  static int start(FileBytes bytes) throws IOException {
    for (int at = 0; at <= LAST_USER_BLOCK; at = Math.max(FIRST_USER_BLOCK, 2 * at)) {
      if (bytes.signature(at, SIGNATURE.length()).equals(SIGNATURE)) {
        return at;
      }
    }
    return -1;
  }
}
