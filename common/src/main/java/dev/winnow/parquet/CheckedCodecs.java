package dev.winnow.parquet;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ParquetDecodingException;
import org.xerial.snappy.Snappy;

/**
 * Holds a Snappy page to the size that its header gives. Parquet's own codec would cut the page to
 * a damaged size, and its reader then pads what is left with zeros.
 */
final class CheckedCodecs implements CompressionCodecFactory {
  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("this only reads");
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    if (codec != CompressionCodecName.SNAPPY) {
      throw new ParquetDecodingException("a stored table is never compressed by " + codec);
    }
    return new Whole();
  }

  @Override
  public void release() {}

  private static final class Whole implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput page, int size) throws IOException {
      byte[] compressed = new byte[Math.toIntExact(page.size())];
      new DataInputStream(page.toInputStream()).readFully(compressed);
      if (Snappy.uncompressedLength(compressed) != size) {
        throw new IOException("a page is not of the size that its header gives");
      }
      return BytesInput.from(Snappy.uncompress(compressed));
    }

    @Override
    public void decompress(ByteBuffer page, int length, ByteBuffer out, int size) {
      throw new UnsupportedOperationException("pages are read on the heap");
    }

    @Override
    public void release() {}
  }
}
