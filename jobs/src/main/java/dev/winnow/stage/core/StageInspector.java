package dev.winnow.stage.core;

import dev.winnow.base.Text;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds stages' stored results for a dry run; where one is missing, it says why and stops. */
public final class StageInspector implements StageResults {
  private final Workspace workspace;
  private final List<Item> items = new ArrayList<>();

  /**
   * One stage.
   *
   * @param reason why it would run; null if it is up to date
   */
  public record Item(String stage, @Nullable String reason) {}

  public StageInspector(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Returns what has been found so far. */
  public List<Item> items() {
    return items;
  }

  @Override
  public <F> Manifest<F> run(String parent, String prefix, CachedStage<F> stage) {
    String name = parent + "/" + stage.step().verb();
    Fingerprint inputs = StageResults.describe(name, stage);
    String fingerprint = inputs.finish();
    Optional<Manifest<F>> found = workspace.find(name, fingerprint, stage.facts());
    String reason = found.isPresent() ? null : reason(last(name, stage), inputs.finishTopics());
    items.add(new Item(prefix + stage.step().verb(), reason));
    return found.orElseThrow(OutOfDate::new);
  }

  @Override
  public boolean reused(Manifest<?> stage) {
    return true;
  }

  /** A stage that has been come to already keeps what was said of it then. */
  @Override
  public void note(String stage, @Nullable String reason) {
    if (items.stream().noneMatch(item -> item.stage().equals(stage))) {
      items.add(new Item(stage, reason));
    }
  }

  /** Returns the result of a stage that serves no one wave, if it need not run. */
  public <F> Optional<Manifest<F>> find(String parent, CachedStage<F> stage) {
    String name = parent + "/" + stage.step().verb();
    return workspace.find(name, StageResults.describe(name, stage).finish(), stage.facts());
  }

  @Override
  public <F> Optional<Manifest<F>> butFor(String topic, int wave, CachedStage<F> stage) {
    String name = stage.step().in(wave);
    Map<String, String> now = StageResults.describe(name, stage).finishTopics();
    now.remove(topic);
    return workspace.recent(name, stage.facts()).stream()
        .filter(one -> one.topics().size() == now.size() + 1)
        .filter(one -> one.topics().entrySet().containsAll(now.entrySet()))
        .findFirst();
  }

  private <F> Optional<Manifest<F>> last(String name, CachedStage<F> stage) {
    return workspace
        .published(name, stage.facts())
        .or(() -> workspace.recent(name, stage.facts()).stream().findFirst());
  }

  private static <F> String reason(Optional<Manifest<F>> last, Map<String, String> now) {
    if (last.isEmpty()) {
      return "the workspace has no whole result of it";
    }
    Map<String, String> before = last.get().topics();
    Map<String, List<String>> kinds = new TreeMap<>();
    for (String topic :
        Stream.concat(now.keySet().stream(), before.keySet().stream()).distinct().toList()) {
      if (!Objects.equals(now.get(topic), before.get(topic))) {
        String kind =
            !before.containsKey(topic) ? "new" : now.containsKey(topic) ? "changed" : "removed";
        kinds.computeIfAbsent(kind, key -> new ArrayList<>()).add(topic);
      }
    }
    return kinds.isEmpty()
        ? "its inputs are in another order"
        : kinds.entrySet().stream()
            .map(kind -> kind.getKey() + ": " + Text.list(kind.getValue()))
            .collect(Collectors.joining("; "));
  }
}
