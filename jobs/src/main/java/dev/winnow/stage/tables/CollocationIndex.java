package dev.winnow.stage.tables;

import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.workspace.Summary.Work;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which members and records a collocation stored, and in which parts of its tables.
 *
 * @param modelOnly for each set of the model's own records, the ids of its reference runs
 * @param held for each part, the keys of the members in its rows
 * @param doubts the warnings from each set's check, by the fingerprint of its settings
 */
public record CollocationIndex(
    UsableMembers roster,
    List<Block> blocks,
    List<ValueTable.Part> parts,
    Map<String, List<String>> modelOnly,
    List<List<String>> held,
    Map<String, List<String>> doubts,
    @Nullable Work work)
    implements CachedStage.Incremental {
  public CollocationIndex {
    modelOnly = Objects.requireNonNullElse(modelOnly, Map.of());
    held = Objects.requireNonNullElse(held, List.of());
    doubts = Objects.requireNonNullElse(doubts, Map.of());
  }
}
