package dev.winnow.cf.file.grib;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import ucar.nc2.grib.grib2.Grib2DataReader2;
import ucar.nc2.grib.grib2.Grib2SectionBitMap;
import ucar.nc2.grib.grib2.Grib2SectionDataRepresentation;
import ucar.unidata.io.InMemoryRandomAccessFile;
import ucar.unidata.io.RandomAccessFile;

/**
 * Unpacks the values of GRIB edition 2 with NetCDF-Java, and steers it round three faults that
 * would give wrong numbers without a word. Its complex packing ignores the least width of a group,
 * unless there is spatial differencing. It cuts JPEG 2000 short at the stated bits for each value.
 * And it misplaces a constant under a bitmap.
 */
final class Grib2Packing {
  static final int NO_BITMAP = 255;

  private static final int SIMPLE = 0;
  private static final int COMPLEX = 2;
  private static final int DIFFERENCED = 3;
  private static final int JPEG = 40;

  /** The octets of the packing section that hold these. */
  private static final int TEMPLATE = 11;

  private static final int BITS = 20;
  private static final int ORDER = 48;

  private static final int MOST_BITS = 255;

  private Grib2Packing() {}

  /** Returns the values that are stored, in their order, given the packing section and the data. */
  static float[] unpack(GribOctets packing, byte[] data) throws IOException {
    int template = (int) packing.unsigned(TEMPLATE - 1, 2);
    if (!List.of(SIMPLE, COMPLEX, DIFFERENCED, JPEG).contains(template)) {
      String name =
          Map.of(4, "IEEE", 41, "PNG", 42, "CCSDS")
              .getOrDefault(template, "template 5." + template);
      throw GribOctets.unsupported(name + " packing", GribOctets.REPACK);
    }
    int count = Math.toIntExact(packing.unsigned(6, 4));
    byte[] section = Arrays.copyOf(packing.bytes().array(), Math.max(packing.length(), ORDER + 1));
    int lead = 0;
    if (template == COMPLEX || (template == DIFFERENCED && packing.at(ORDER) == 0)) {
      // As differencing of order 0, whose two descriptors are an octet each before the data.
      section[TEMPLATE - 1] = DIFFERENCED;
      section[ORDER - 1] = 0;
      section[ORDER] = 1;
      lead = 2;
    } else if (template == JPEG && packing.at(BITS) > 0) {
      if (8L * data.length > (long) MOST_BITS * count) {
        throw GribOctets.unsupported("JPEG 2000 packing of only a few points", GribOctets.REPACK);
      }
      section[BITS - 1] = (byte) MOST_BITS;
    }
    int length = 5 + lead + data.length;
    ByteBuffer joined = ByteBuffer.allocate(section.length + length).put(section);
    joined.position(section.length + 5 + lead).put(data);
    return decode(joined.array(), count, section.length, length);
  }

  private static float[] decode(byte[] sections, int count, int dataAt, int length)
      throws IOException {
    try (RandomAccessFile packed = new InMemoryRandomAccessFile("", sections)) {
      packed.order(RandomAccessFile.BIG_ENDIAN);
      Grib2SectionDataRepresentation form = new Grib2SectionDataRepresentation(packed);
      return new Grib2DataReader2(form.getDataTemplate(), count, count, 0, count, dataAt, length)
          .getData(packed, new Grib2SectionBitMap(0, NO_BITMAP), form.getDrs(packed));
    } catch (RuntimeException e) {
      throw new IOException("its packed GRIB values are damaged", e);
    }
  }

  /** Puts values at the points that a bitmap's section marks, and NaN at the others. */
  static float[] spread(float[] stored, GribOctets bitmap, int points) throws IOException {
    boolean all = bitmap.at(6) == NO_BITMAP;
    if (!all && bitmap.at(6) != 0) {
      throw GribOctets.unsupported("a bitmap that is given only by its number", GribOctets.REPACK);
    }
    float[] values = new float[points];
    int next = 0;
    for (int i = 0; i < points; i++) {
      boolean marked = all || (bitmap.at(7 + i / 8) & (0x80 >> (i % 8))) != 0;
      values[i] = marked ? stored[next++] : Float.NaN;
    }
    if (next != stored.length) {
      throw new IOException("a GRIB field has more values than its grid has points");
    }
    return values;
  }
}
