package dev.winnow.stage.collocate;

import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberAudit;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.collocate.StatusCounts;
import dev.winnow.observation.Records;
import dev.winnow.parquet.RowWriter;
import dev.winnow.stage.collocate.RecordStore.Source;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.stage.tables.ValueTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/**
 * A Spark task that collocates some members onto one block of records. Their files are read only
 * for the values that an earlier collocation lacks.
 *
 * @param keys for each member, a digest of its files and of how they are sampled
 */
record CollocateTask(int part, Source source, List<Member> members, List<String> keys)
    implements Serializable {
  /** The most copied values that wait in memory. */
  private static final int MAX_VALUES = 1 << 23;

  /** What the task found; {@code held} has the keys of the members that it wrote, in order. */
  record Outcome(
      StatusCounts statusCounts,
      MemberAudit audit,
      Map<String, String> failures,
      List<String> held,
      Work work)
      implements Serializable {}

  boolean ofReferences() {
    return !source.set().name().equals(source.block().set());
  }

  Outcome run(Folder folder, @Nullable EarlierValues earlier) {
    EarlierValues.Overlap overlap =
        earlier == null || Collections.disjoint(earlier.members(), keys)
            ? null
            : earlier.overlap(source.block(), RecordTable.keys(folder, source.block()));
    Attempt attempt = new Attempt(folder, overlap == null ? new int[0] : overlap.fresh());
    int batch = Math.max(1, MAX_VALUES / source.block().size());
    folder.write(
        ValueTable.NAME,
        part,
        ValueTable.SCHEMA,
        rows -> {
          for (int from = 0; from < members.size(); from += batch) {
            int to = Math.min(members.size(), from + batch);
            Map<String, Collocated> known =
                overlap == null ? Map.of() : overlap.read(keys.subList(from, to));
            for (int m = from; m < to; m++) {
              attempt.write(rows, m, known.get(keys.get(m)));
            }
          }
        });
    return new Outcome(
        attempt.statusCounts, attempt.audit, attempt.failures, attempt.held, attempt.work);
  }

  /** One run of the task. It works out stencils only when it needs them. */
  private final class Attempt {
    private final Folder folder;
    private final int[] fresh;
    private final StatusCounts statusCounts = new StatusCounts();
    private final MemberAudit audit = new MemberAudit();
    private final Map<String, String> failures = new HashMap<>();
    private final List<String> held = new ArrayList<>();
    private Work work = Work.NONE;
    private @Nullable Records records;
    private @Nullable Collocator atAll;
    private @Nullable Collocator atFresh;

    Attempt(Folder folder, int[] fresh) {
      this.folder = folder;
      this.fresh = fresh;
    }

    void write(RowWriter rows, int m, @Nullable Collocated known) {
      Member member = members.get(m);
      try {
        Collocated values = known == null ? collocate(member) : complete(member, known);
        ValueTable.write(rows, member.id(), source.block(), values);
        statusCounts.add(member.id(), values.status());
        audit.add(member.id(), records(), values.values());
        held.add(keys.get(m));
        int made = known == null ? source.block().size() : fresh.length;
        work = work.plus(new Work(made, source.block().size() - made));
      } catch (MemberFailure failure) {
        if (Thread.currentThread().isInterrupted()
            || ShutdownHookManager.get().isShutdownInProgress()) {
          // A dying executor closes its files, which is no fault of the member's.
          throw new CancellationException();
        }
        failures.put(member.id(), String.valueOf(failure.getMessage()));
      }
    }

    private Collocated collocate(Member member) throws MemberFailure {
      if (atAll == null) {
        atAll = collocator(records());
      }
      return atAll.collocate(member);
    }

    private Collocated complete(Member member, Collocated known) throws MemberFailure {
      if (fresh.length > 0) {
        if (atFresh == null) {
          atFresh = collocator(records().select(fresh));
        }
        Collocated rest = atFresh.collocate(member);
        for (int i = 0; i < fresh.length; i++) {
          known.copy(fresh[i], rest, i);
        }
      }
      return known;
    }

    private Collocator collocator(Records at) {
      return new Collocator(folder.storage(), source.set(), source.frame(), at);
    }

    private Records records() {
      if (records == null) {
        records = RecordTable.read(folder, source.block());
      }
      return records;
    }
  }
}
