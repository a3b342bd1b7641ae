package dev.winnow.cf.file.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Turns JSON attributes into those that a NetCDF file would have. */
final class ZarrAttributes {
  private ZarrAttributes() {}

  /** Leaves out what NetCDF could not hold, such as a nested object. */
  static Map<String, Attribute> of(JsonNode object) {
    Map<String, Attribute> attributes = new LinkedHashMap<>();
    object
        .fieldNames()
        .forEachRemaining(
            name -> one(object.path(name)).ifPresent(value -> attributes.put(name, value)));
    return attributes;
  }

  private static Optional<Attribute> one(JsonNode value) {
    List<JsonNode> items = new ArrayList<>();
    if (value.isArray()) {
      value.forEach(items::add);
    } else {
      items.add(value);
    }
    if (items.isEmpty()
        || items.stream().anyMatch(item -> item.isContainerNode() || item.isNull())) {
      return Optional.empty();
    }
    if (!items.stream().allMatch(JsonNode::isNumber)) {
      return Optional.of(
          Attribute.of(items.stream().map(JsonNode::asText).collect(Collectors.joining(" "))));
    }
    return Optional.of(
        new Attribute(
            items.stream().allMatch(JsonNode::isIntegralNumber)
                ? Variable.Type.LONG
                : Variable.Type.DOUBLE,
            "",
            items.stream().mapToDouble(JsonNode::asDouble).toArray()));
  }
}
