package dev.winnow.cf.file.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.scalableminds.bloscjava.Blosc;
import dev.winnow.base.InputException;
import dev.winnow.cf.file.Shuffle;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;

/** Undoes one step, such as compression, through which a chunk's bytes were written. */
interface ZarrCodec {
  /** Returns the bytes as they were before this step, of which there are at most so many. */
  byte[] decode(byte[] data, int most) throws IOException;

  /** Returns the codec that version 3 or numcodecs calls so, if it is one that can be read. */
  static Optional<ZarrCodec> named(String id, JsonNode options) {
    ZarrCodec codec =
        switch (id) {
          case "blosc" -> ZarrCodec::blosc;
          case "zstd" -> (data, most) -> all(new ZstdInputStreamNoFinalizer(from(data, 0)), most);
          case "gzip" -> (data, most) -> all(new GZIPInputStream(from(data, 0)), most);
          case "zlib" -> (data, most) -> all(new InflaterInputStream(from(data, 0)), most);
          case "bz2" -> (data, most) -> all(new BZip2CompressorInputStream(from(data, 0)), most);
          // Its first four bytes are the length.
          case "lz4" -> (data, most) -> all(new BlockLZ4CompressorInputStream(from(data, 4)), most);
          case "shuffle" ->
              (data, most) ->
                  Shuffle.undo(
                      data, Math.max(1, options.path("elementsize").asInt(4)), byte[]::new);
          case "crc32c" ->
              options.path("location").asText().equals("start")
                  ? null
                  : (data, most) -> verified(data);
          default -> null;
        };
    return Optional.ofNullable(codec);
  }

  private static InputStream from(byte[] data, int start) {
    return new ByteArrayInputStream(data, start, data.length - start);
  }

  private static byte[] all(InputStream stream, int most) throws IOException {
    try (stream) {
      return stream.readNBytes(most);
    }
  }

  /** Checks the header's two lengths first, since the native library trusts them. */
  private static byte[] blosc(byte[] data, int most) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
    if (data.length < 16
        || header.getInt(12) != data.length
        || Integer.compareUnsigned(header.getInt(4), most) > 0) {
      throw new IOException("its Blosc header does not fit it");
    }
    try {
      return Blosc.decompress(data);
    } catch (LinkageError e) {
      throw new InputException(
          "Blosc",
          "its native library does not load on this machine, so this Zarr store cannot be read.",
          "Write the store with zstd, or let java.io.tmpdir name a folder that may hold programs.");
    }
  }

  /** Checks and removes the checksum that ends some bytes. */
  static byte[] verified(byte[] data) throws IOException {
    int length = data.length - Integer.BYTES;
    CRC32C checksum = new CRC32C();
    checksum.update(data, 0, length);
    if ((int) checksum.getValue()
        != ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).getInt(length)) {
      throw new IOException("its checksum is wrong");
    }
    return Arrays.copyOf(data, length);
  }
}
