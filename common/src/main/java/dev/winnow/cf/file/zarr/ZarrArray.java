package dev.winnow.cf.file.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.cf.file.Variable;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one array is stored, in either version of Zarr.
 *
 * @param fill the value of the elements of a chunk that was not written
 * @param chunk the shape of what is decoded at once
 * @param order the dimensions of a decoded chunk, slowest first
 * @param codecs those that gave a chunk's bytes, in the order in which they were applied
 * @param shards how chunks are gathered into files, or null if each has its own
 * @param prefix what comes before the indices in a file's name, if anything
 * @param separator what stands between the parts of that name
 * @param unsupported what keeps it from being read, in words for the user
 */
record ZarrArray(
    Variable variable,
    ZarrElement element,
    JsonNode fill,
    int[] chunk,
    int[] order,
    List<ZarrCodec> codecs,
    @Nullable Shards shards,
    String prefix,
    String separator,
    List<String> unsupported) {

  /**
   * Files of several chunks, each with an index of their offsets and lengths.
   *
   * @param shape that of a file, in elements
   */
  record Shards(int[] shape, boolean indexFirst, ByteOrder indexOrder, boolean indexChecked) {}

  /** Returns the name of the file at a place in the grid of files. */
  String key(int[] place) {
    String key =
        Stream.concat(
                Stream.of(prefix).filter(one -> !one.isEmpty()),
                Arrays.stream(place).mapToObj(Integer::toString))
            .collect(Collectors.joining(separator));
    return key.isEmpty() ? "0" : key;
  }
}
