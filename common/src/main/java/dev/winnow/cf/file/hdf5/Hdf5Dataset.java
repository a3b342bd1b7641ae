package dev.winnow.cf.file.hdf5;

import static io.jhdf.Constants.UNDEFINED_ADDRESS;

import dev.winnow.cf.file.Binary;
import dev.winnow.cf.file.ChunkCache;
import dev.winnow.cf.file.ContiguousRuns;
import dev.winnow.cf.file.ElementLayout;
import dev.winnow.cf.file.Limits;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Strided;
import dev.winnow.cf.file.Variable.Attribute;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An HDF5 dataset, which to NetCDF-4 is a variable, a dimension or both.
 *
 * @param path its groups and name, as in {@code group/sub/name}
 * @param extent how far it has been written along each dimension
 * @param scales for each dimension, the address of the dataset that stands for it, or -1
 */
record Hdf5Dataset(
    String path,
    Hdf5Object object,
    int[] extent,
    long[] scales,
    Map<String, Attribute> attributes) {
  /** NetCDF puts this before a variable that has a dimension's name but is not its coordinate. */
  private static final String RENAMED = "_nc4_non_coord_";

  static Hdf5Dataset of(String path, Hdf5Object object) throws IOException {
    long[] lengths = object.space().getDimensionsAsLong();
    int[] extent = new int[Limits.check(lengths.length, Limits.RANK, "dimensions for " + path)];
    for (int d = 0; d < extent.length; d++) {
      extent[d] = Limits.check(lengths[d], Integer.MAX_VALUE, "steps along a dimension of " + path);
    }
    long[] scales = new long[extent.length];
    Arrays.fill(scales, -1);
    Map<String, Attribute> attributes = new HashMap<>();
    for (AttributeMessage message : object.attributes()) {
      if (message.getName().equals("DIMENSION_LIST")) {
        List<byte[]> lists = Hdf5Types.lists(message.getDataBuffer(), object.bytes());
        for (int d = 0; d < scales.length; d++) {
          ByteBuffer list = ByteBuffer.wrap(lists.get(d)).order(ByteOrder.LITTLE_ENDIAN);
          scales[d] = list.hasRemaining() ? object.bytes().address(list) : -1;
        }
      } else {
        attributes.put(message.getName(), Hdf5Types.attribute(message, object.bytes()));
      }
    }
    if (Hdf5Types.isUnsigned(object.type())) {
      attributes.putAll(Binary.UNSIGNED);
    }
    Hdf5Dataset dataset =
        new Hdf5Dataset(path.replace(RENAMED, ""), object, extent, scales, attributes);
    if (dataset.isDimension() && scales.length > 0) {
      scales[0] = dataset.address();
    }
    return dataset;
  }

  long address() {
    return object.header().getAddress();
  }

  boolean isDimension() {
    return attribute("CLASS").text().equals("DIMENSION_SCALE");
  }

  boolean isVariable() {
    return !attribute("NAME").text().startsWith("This is a netCDF dimension but not");
  }

  Attribute attribute(String name) {
    return attributes.getOrDefault(name, Attribute.of(""));
  }

  /** Finds its elements, in whichever of HDF5's layouts they are. */
  ElementLayout elements(ChunkCache cache) throws IOException {
    Hdf5Bytes bytes = object.bytes();
    int width = Limits.check(object.type().getSize(), Limits.TEXT_BYTES, "bytes in an element");
    long[] strides = ContiguousRuns.strides(extent, width);
    DataLayoutMessage layout = object.header().getMessageOfType(DataLayoutMessage.class);
    if (layout instanceof CompactDataLayoutMessage compact) {
      ByteBuffer data = compact.getDataBuffer().slice();
      return (slab, sink) ->
          ContiguousRuns.forEach(
              slab,
              Slab.whole(extent),
              strides,
              width,
              (from, to, count) -> sink.take(data.position((int) from), to, count));
    }
    if (layout instanceof ContiguousDataLayoutMessage plain) {
      long start = bytes.getUserBlockSize() + plain.getAddress();
      return plain.getAddress() == UNDEFINED_ADDRESS
          ? (slab, sink) -> {}
          : new Strided(bytes.file(), start, extent, strides, width);
    }
    return new Chunked(this, layout, cache);
  }
}
