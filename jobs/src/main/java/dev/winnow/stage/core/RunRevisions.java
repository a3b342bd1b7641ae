package dev.winnow.stage.core;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.parquet.Schema;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.List;

/**
 * The revisions of collocation and reduction under which runs of a model became outputs, where only
 * the outputs are kept. Those cannot be worked out again without running the model, which an
 * upgrade must never do, so they are reused and the user is told.
 */
public record RunRevisions(long collocate, long reduce) {
  /** Those of the first release, which stored none. */
  public static final RunRevisions FIRST = new RunRevisions(1, 1);

  /** The key of a site array's runs has this revision of their environments for good. */
  public static final int FIRST_ENVIRONMENT = 1;

  /** What the names of the folders of runs that analyses made start with. */
  public static final String DIRECT_RUNS = "runs/direct-";

  private static final String TABLE = "revisions";
  private static final Schema SCHEMA = Schema.EMPTY.with(Schema.Kind.WHOLE, "collocate", "reduce");

  public static RunRevisions current() {
    return new RunRevisions(Step.COLLOCATE.revision(), Step.REDUCE.revision());
  }

  /** Notes that the runs about to be stored in a folder are of today's revisions. */
  public static void stamp(Folder folder) {
    folder.write(TABLE, 0, SCHEMA, rows -> rows.row(current().collocate, current().reduce));
  }

  /** Returns the revisions under which a folder of runs was begun. */
  public static RunRevisions of(Folder folder) {
    List<RunRevisions> stored = new ArrayList<>(List.of(FIRST));
    folder.read(
        TABLE, row -> stored.set(0, new RunRevisions(row.whole("collocate"), row.whole("reduce"))));
    return stored.get(0);
  }

  /** Returns whether those are other than today's. */
  public static boolean isEarlier(Folder folder) {
    return !of(folder).equals(current());
  }

  /** Returns the workspace's folders of direct runs for which they are. */
  public static List<Folder> earlierDirectRuns(Session session) {
    return session.storage().list(session.workspace().root().child("runs")).stream()
        .map(folder -> "runs/" + folder.location().fileName())
        .filter(name -> name.startsWith(DIRECT_RUNS))
        .sorted()
        .map(session.workspace()::folder)
        .filter(RunRevisions::isEarlier)
        .toList();
  }

  public static String warning(Location folder) {
    return Text.format(
        "the runs in %s were collocated and reduced by an earlier version of Winnow, whose values"
            + " may have been corrected since. Their raw output is gone, so they are reused as they"
            + " are. To run the model again instead, remove that folder.",
        folder);
  }
}
