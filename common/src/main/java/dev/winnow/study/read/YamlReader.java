package dev.winnow.study.read;

import dev.winnow.base.InputException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Turns YAML into settings. It reads only the syntax tree, so no tag builds an object and a name
 * such as {@code NO} or {@code 007} stays the text that it is.
 */
final class YamlReader {
  static final int MAX_CHARACTERS = 4 << 20;
  private static final int MAX_DEPTH = 40;
  private static final int MAX_NODES = 250_000;

  private final IntFunction<String> placeOfLine;
  private int nodes;

  private YamlReader(IntFunction<String> placeOfLine) {
    this.placeOfLine = placeOfLine;
  }

  /** Reads the setting with this key; {@code placeOfLine} names a line, counted from 1. */
  static Setting read(String text, String key, IntFunction<String> placeOfLine) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_CHARACTERS);
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_NODES);
    try {
      Node root = new Yaml(options).compose(new StringReader(text));
      String place = placeOfLine.apply(1);
      return root == null
          ? Setting.nothing(key, place)
          : new YamlReader(placeOfLine).setting(root, key, place, 0);
    } catch (MarkedYAMLException e) {
      Mark mark = e.getProblemMark();
      throw new InputException(
          placeOfLine.apply(mark == null ? 1 : mark.getLine() + 1),
          "this is not valid YAML: " + e.getProblem() + ".",
          "Indent with spaces, close each bracket, and put quotes round a value that starts with *"
              + " or {, or that has {member}, [ or a comma inside {...}.");
    } catch (YAMLException e) {
      throw new InputException(
          placeOfLine.apply(1),
          "this cannot be read as YAML: " + e.getMessage() + ".",
          "Give a study written as plain text, nested at most " + MAX_DEPTH + " deep.");
    }
  }

  private Setting setting(Node node, String key, String place, int depth) {
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      throw new InputException(
          place, "the study's aliases expand without end.", "Write the settings out in full.");
    }
    if (node instanceof MappingNode mapping) {
      return new Setting(key, place, null, null, entries(mapping, key, depth));
    }
    if (node instanceof SequenceNode sequence) {
      List<Setting> items = new ArrayList<>();
      for (Node item : sequence.getValue()) {
        items.add(setting(item, Setting.childKey(key, items.size() + 1), place(item), depth + 1));
      }
      return new Setting(key, place, null, items, null);
    }
    return node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL)
        ? new Setting(key, place, scalar.getValue(), null, null)
        : Setting.nothing(key, place);
  }

  private Map<String, Setting> entries(MappingNode mapping, String key, int depth) {
    Map<String, Setting> entries = new LinkedHashMap<>();
    List<Setting> merged = new ArrayList<>();
    for (NodeTuple tuple : mapping.getValue()) {
      String place = place(tuple.getKeyNode());
      if (!(tuple.getKeyNode() instanceof ScalarNode name)) {
        throw new InputException(place, "a key is not plain text.", "Put it in quotes.");
      }
      if (name.getTag().equals(Tag.MERGE)) {
        merged.addAll(setting(tuple.getValueNode(), key, place, depth + 1).list());
        continue;
      }
      String childKey = Setting.childKey(key, name.getValue());
      Setting entry = setting(tuple.getValueNode(), childKey, place, depth + 1);
      if (entries.put(name.getValue(), entry) != null) {
        throw entry.error("is given twice", "Remove or rename one of them.");
      }
    }
    for (Setting defaults : merged) {
      defaults
          .map()
          .forEach(
              (name, entry) ->
                  entries.putIfAbsent(
                      name,
                      new Setting(
                          Setting.childKey(key, name),
                          entry.place(),
                          entry.scalar(),
                          entry.items(),
                          entry.entries())));
    }
    return entries;
  }

  private String place(Node node) {
    return placeOfLine.apply(node.getStartMark().getLine() + 1);
  }
}
