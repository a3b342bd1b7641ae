package dev.winnow.stage.inputs;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.time.Calendar;
import dev.winnow.metric.InMemoryReducer;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.stage.core.Session;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A set's records in the driver's memory, if they are few enough, for trying out its metrics. */
public final class HeldRecords {
  private static final int MAX_RECORDS = 2 * Records.BLOCK;

  private final Session session;
  private final List<Records> blocks = new ArrayList<>();
  private final List<Calendar> calendars = new ArrayList<>();
  private long count;

  public HeldRecords(Session session) {
    this.session = session;
  }

  /** Reads the observations of these sets, and refuses a recipe that could use none of them. */
  public static void check(Session session, List<ObservationSet> sets, List<Recipe> recipes) {
    for (ObservationSet set : sets.stream().filter(one -> !one.modelOnly()).toList()) {
      HeldRecords held = new HeldRecords(session);
      new ObservationFiles(session.tables(session.console()), set).read(Records.BLOCK, held::add);
      for (Recipe part : partsOn(set, recipes)) {
        if (held.inMemoryReducer(part)
            .filter(reducer -> count(reducer.usable(List.of())) == 0)
            .isPresent()) {
          throw unusable(session, part);
        }
      }
    }
  }

  /** Returns what the recipes ask of one set. */
  public static List<Recipe> partsOn(ObservationSet set, List<Recipe> recipes) {
    return recipes.stream()
        .flatMap(recipe -> recipe.perSet().stream())
        .filter(part -> part.set().equals(set.name()))
        .toList();
  }

  public static long count(List<BitSet> records) {
    return records.stream().mapToLong(BitSet::cardinality).sum();
  }

  private static InputException unusable(Session session, Recipe recipe) {
    return session
        .study()
        .error(
            "metrics." + recipe.metric(),
            Text.format(
                "%s can use no record of %s, whatever the model gives.",
                recipe.metric(), recipe.set()),
            "Check that the records it selects have observed values, and what its by and transform"
                + " need.");
  }

  public void add(RecordFrame frame, Records block) {
    count += block.size();
    blocks.add(block);
    calendars.add(frame.calendar());
    if (count > MAX_RECORDS) {
      blocks.clear();
    }
  }

  /** Applies a recipe's selection, and refuses it if it is unsound; unless the set is too large. */
  public Optional<InMemoryReducer> inMemoryReducer(Recipe recipe) {
    return blocks.isEmpty()
        ? Optional.empty()
        : Optional.of(new InMemoryReducer(recipe, blocks, calendars, session.storage()));
  }
}
