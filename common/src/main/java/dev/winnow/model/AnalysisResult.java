package dev.winnow.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The tables, headline figures and cautions of a calibration or another analysis.
 *
 * @param figures its headline numbers, by name
 * @param cautions sentences that say what is doubtful in it
 */
public record AnalysisResult(
    List<InMemoryTable> tables, Map<String, Double> figures, List<String> cautions) {
  public AnalysisResult() {
    this(new ArrayList<>(), new LinkedHashMap<>(), new ArrayList<>());
  }

  /** Adds a table, and returns it to be filled. */
  public InMemoryTable add(InMemoryTable table) {
    tables.add(table);
    return table;
  }

  public void figure(String name, double value) {
    if (Double.isFinite(value)) {
      figures.put(name, value);
    }
  }

  public InMemoryTable table(String name) {
    return tables.stream().filter(table -> table.name().equals(name)).findFirst().orElseThrow();
  }
}
