package dev.winnow.cf.file.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.cf.file.Limits;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import dev.winnow.cf.file.zarr.ZarrArray.Shards;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an array's metadata, with xarray's conventions for dimensions and missing values. */
final class ZarrMetadata {
  private static final String FILL = "_FillValue";

  /** The first only rounds what is written, and the second is how text is laid out. */
  private static final Set<String> NO_DECODING = Set.of("bitround", "vlen-utf8");

  private final String name;
  private final int[] shape;
  private final List<ZarrCodec> codecs = new ArrayList<>();
  private final List<String> unsupported = new ArrayList<>();
  private int[] order;
  private int[] chunk = {};
  private ByteOrder endian = ByteOrder.LITTLE_ENDIAN;
  private @Nullable Shards shards;

  private ZarrMetadata(String name, JsonNode metadata) throws IOException {
    this.name = name;
    this.shape = integers(metadata.path("shape"));
    this.order =
        IntStream.range(0, Limits.check(shape.length, Limits.RANK, "dimensions")).toArray();
  }

  /** In this version, xarray takes the value of unwritten chunks to mean a missing value. */
  static ZarrArray version2(String name, JsonNode metadata, JsonNode attributes)
      throws IOException {
    ZarrMetadata array = new ZarrMetadata(name, metadata);
    array.chunk = array.lengths(metadata.path("chunks"));
    if (metadata.path("order").asText().equals("F")) {
      Arrays.setAll(array.order, d -> array.shape.length - 1 - d);
    }
    boolean isText = false;
    for (JsonNode filter : metadata.path("filters")) {
      isText |= filter.path("id").asText().equals("vlen-utf8");
      array.addCodec(filter.path("id").asText(), filter);
    }
    JsonNode compressor = metadata.path("compressor");
    if (compressor.isObject()) {
      array.addCodec(compressor.path("id").asText(), compressor);
    }
    ZarrElement element =
        isText ? ZarrElement.TEXT : ZarrElement.ofNumpy(metadata.path("dtype").asText());
    JsonNode fill = metadata.path("fill_value");
    Map<String, Attribute> own = ZarrAttributes.of(attributes);
    if (!fill.isNull() && !fill.isMissingNode() && element.mayBeMasked()) {
      own.put(FILL, new Attribute(element.type(), "", new double[] {element.number(fill)}));
    }
    return array.finish(
        array.variable(element, attributes.path("_ARRAY_DIMENSIONS"), own, metadata.path("dtype")),
        element,
        fill,
        "",
        metadata.path("dimension_separator").asText("."));
  }

  static ZarrArray version3(String name, JsonNode metadata) throws IOException {
    ZarrMetadata array = new ZarrMetadata(name, metadata);
    JsonNode grid = metadata.path("chunk_grid");
    if (grid.path("name").asText().equals("regular")) {
      array.chunk = array.lengths(grid.path("configuration").path("chunk_shape"));
    } else {
      array.unsupported.add("the chunk grid " + grid.path("name").asText());
    }
    for (JsonNode transformer : metadata.path("storage_transformers")) {
      array.unsupported.add("the storage transformer " + transformer.path("name").asText());
    }
    array.addCodecs(metadata.path("codecs"));
    ZarrElement element = ZarrElement.ofVersion3(metadata.path("data_type"), array.endian);
    Map<String, Attribute> own = ZarrAttributes.of(metadata.path("attributes"));
    JsonNode missing = metadata.path("attributes").path(FILL);
    if (missing.isTextual() && element.type().isNumber()) {
      own.put(
          FILL, new Attribute(element.type(), "", new double[] {array.packed(missing.asText())}));
    }
    JsonNode keys = metadata.path("chunk_key_encoding");
    String encoding = keys.isTextual() ? keys.asText() : keys.path("name").asText();
    boolean old = encoding.equals("v2");
    if (!old && !encoding.equals("default")) {
      array.unsupported.add("the chunk key encoding " + encoding);
    }
    return array.finish(
        array.variable(element, metadata.path("dimension_names"), own, metadata.path("data_type")),
        element,
        metadata.path("fill_value"),
        old ? "" : "c",
        keys.path("configuration").path("separator").asText(old ? "." : "/"));
  }

  /** Reads a missing value, which xarray writes as the Base64 of a little-endian double. */
  private double packed(String text) throws IOException {
    try {
      return text.length() == 12 && text.endsWith("=")
          ? ByteBuffer.wrap(Base64.getDecoder().decode(text))
              .order(ByteOrder.LITTLE_ENDIAN)
              .getDouble()
          : Double.parseDouble(text);
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      throw new IOException("the " + FILL + " of " + name + " is not a number", e);
    }
  }

  private void addCodecs(JsonNode list) throws IOException {
    for (JsonNode codec : list) {
      String id = codec.isTextual() ? codec.asText() : codec.path("name").asText();
      JsonNode options = codec.path("configuration");
      switch (id) {
        case "bytes" -> endian = endian(options);
        case "transpose" -> transpose(integers(options.path("order")));
        case "sharding_indexed" -> {
          if (shards != null || list.size() > 1) {
            unsupported.add("a codec around its shards");
          }
          addShards(options);
        }
        default -> addCodec(id.replaceFirst("^numcodecs\\.", ""), options);
      }
    }
  }

  private static ByteOrder endian(JsonNode options) {
    return options.path("endian").asText().equals("big")
        ? ByteOrder.BIG_ENDIAN
        : ByteOrder.LITTLE_ENDIAN;
  }

  private void transpose(int[] axes) throws IOException {
    int[] before = order;
    if (!Arrays.equals(
        Arrays.stream(axes).sorted().toArray(), IntStream.range(0, shape.length).toArray())) {
      throw damaged("order of dimensions");
    }
    order = Arrays.stream(axes).map(axis -> before[axis]).toArray();
  }

  private void addShards(JsonNode options) throws IOException {
    int[] whole = chunk;
    chunk = lengths(options.path("chunk_shape"));
    if (IntStream.range(0, whole.length).anyMatch(d -> whole[d] % chunk[d] != 0)) {
      throw damaged("shape of shards");
    }
    JsonNode index = options.path("index_codecs");
    List<String> names = new ArrayList<>();
    index.forEach(
        codec -> names.add(codec.isTextual() ? codec.asText() : codec.path("name").asText()));
    boolean checked = names.equals(List.of("bytes", "crc32c"));
    if (!checked && !names.equals(List.of("bytes"))) {
      unsupported.add("an index of shards with the codecs " + String.join(", ", names));
    }
    shards =
        new Shards(
            whole,
            options.path("index_location").asText().equals("start"),
            endian(index.path(0).path("configuration")),
            checked);
    addCodecs(options.path("codecs"));
  }

  private void addCodec(String id, JsonNode options) {
    if (!NO_DECODING.contains(id)) {
      ZarrCodec.named(id, options)
          .ifPresentOrElse(codecs::add, () -> unsupported.add("the codec " + id));
    }
  }

  private Variable variable(
      ZarrElement element, JsonNode names, Map<String, Attribute> attributes, JsonNode type) {
    if (element.type() == Variable.Type.OTHER) {
      unsupported.add("the data type " + type);
    }
    List<String> dimensions = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      dimensions.add(names.path(d).isTextual() ? names.path(d).asText() : name + "_dimension_" + d);
    }
    if (IntStream.range(0, shape.length).anyMatch(d -> !names.path(d).isTextual())) {
      unsupported.add("dimensions with no names");
    }
    attributes.remove("_ARRAY_DIMENSIONS");
    element.describeIn(attributes);
    return new Variable(name, element.type(), dimensions, shape, attributes);
  }

  private ZarrArray finish(
      Variable variable, ZarrElement element, JsonNode fill, String prefix, String separator)
      throws IOException {
    double bytes = Arrays.stream(chunk).asDoubleStream().reduce(element.width(), (a, b) -> a * b);
    if (bytes > Limits.BLOCK) {
      unsupported.add("chunks of over 1 GiB");
    }
    if (!separator.equals(".") && !separator.equals("/")) {
      throw damaged("separator");
    }
    return new ZarrArray(
        variable, element, fill, chunk, order, codecs, shards, prefix, separator, unsupported);
  }

  private int[] lengths(JsonNode list) throws IOException {
    int[] lengths = integers(list);
    if (lengths.length != shape.length
        || IntStream.range(0, shape.length).anyMatch(d -> lengths[d] == 0 && shape[d] > 0)) {
      throw damaged("shape of chunks");
    }
    return Arrays.stream(lengths).map(length -> Math.max(1, length)).toArray();
  }

  private int[] integers(JsonNode list) throws IOException {
    int[] integers = new int[list.size()];
    Arrays.setAll(integers, i -> list.path(i).isInt() ? list.path(i).asInt() : -1);
    if (!list.isArray() || Arrays.stream(integers).anyMatch(one -> one < 0)) {
      throw damaged("shape");
    }
    return integers;
  }

  private IOException damaged(String what) {
    return new IOException("the metadata of " + name + " has no valid " + what);
  }
}
