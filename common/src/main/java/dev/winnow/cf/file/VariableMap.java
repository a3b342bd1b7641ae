package dev.winnow.cf.file;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Variables that are each listed under one name, but may be asked for by others as well. */
public final class VariableMap extends AbstractMap<String, Variable> {
  private final Map<String, Variable> listed = new LinkedHashMap<>();
  private final Map<String, Variable> aliases = new HashMap<>();

  public void add(Variable variable, String... otherNames) {
    listed.put(variable.name(), variable);
    for (String name : otherNames) {
      aliases.put(name, variable);
    }
  }

  @Override
  public @Nullable Variable get(Object name) {
    return listed.getOrDefault(name, aliases.get(name));
  }

  @Override
  public boolean containsKey(Object name) {
    return get(name) != null;
  }

  @Override
  public Set<Entry<String, Variable>> entrySet() {
    return Collections.unmodifiableMap(listed).entrySet();
  }
}
