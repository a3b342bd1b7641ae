package dev.winnow.pipeline;

import dev.winnow.base.Text;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberAudit;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.collocate.RecordFeed;
import dev.winnow.collocate.References;
import dev.winnow.collocate.Status;
import dev.winnow.collocate.StatusCounts;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.RecordSummary;
import dev.winnow.observation.Records;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.inputs.HeldRecords;
import dev.winnow.stage.inputs.MemberScreen;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Checks one observation set for {@code winnow check}: the members' headers, and their values as
 * time allows.
 */
final class SetCheck {
  /** Headers are read for at most this long, and values for twice as long. */
  private static final long NANOSECONDS = 5_000_000_000L;

  /** So many members are opened however long that takes, if none before them will do. */
  private static final int MIN_TRIED = 5;

  private final Session session;
  private final ObservationSet set;
  private final BiConsumer<String, String> lines;
  private final Optional<References> references;
  private final StatusCounts referenceCounts = new StatusCounts();
  private final StatusCounts statusCounts = new StatusCounts();
  private final MemberAudit audit = new MemberAudit();
  private final HeldRecords held;
  private final RecordSummary summary = new RecordSummary();
  private final List<String> kindLines = new ArrayList<>();
  private final Map<String, String> failures = new LinkedHashMap<>();

  /** The members that have been collocated at every block so far, the commonest kind first. */
  private final List<Member> sound = new ArrayList<>();

  private final Map<String, Matches> matches = new HashMap<>();
  private final Map<String, List<Collocated>> values = new HashMap<>();
  private long room = Math.min(1 << 25, Runtime.getRuntime().maxMemory() / 64);
  private long records;
  private long deadline;

  /** One member's records: how many match, and by reason how many do not and the first of them. */
  private static final class Matches {
    private final Map<String, long[]> leftOut = new LinkedHashMap<>();
    private long matched;

    void add(Records block, Collocated values) {
      double[] observed = block.column(Column.OBSERVED);
      for (int r = 0; r < observed.length; r++) {
        Status status = Status.of(values.status()[r]);
        long number = block.numbers()[r];
        if (status == Status.OK && !Double.isNaN(observed[r])) {
          matched++;
        } else {
          String reason = Double.isNaN(observed[r]) ? "no observed value" : status.label();
          leftOut.computeIfAbsent(reason, key -> new long[] {0, number})[0]++;
        }
      }
    }
  }

  private SetCheck(
      Session session,
      ObservationSet set,
      Optional<References> references,
      BiConsumer<String, String> lines) {
    this.session = session;
    this.set = set;
    this.references = references;
    this.lines = lines;
    held = new HeldRecords(session);
  }

  /** Reads the set, and gives each label and line of its report. */
  static SetCheck run(
      Session session, ObservationSet set, List<Member> members, BiConsumer<String, String> lines) {
    SetCheck check = new SetCheck(session, set, References.find(session.storage(), set), lines);
    check.readRecords(members);
    return check;
  }

  private void readRecords(List<Member> members) {
    lines.accept(
        "Observed",
        set.modelOnly()
            ? "nothing: the records are the model's own"
            : set.value() + " in " + set.path());
    RecordFeed.read(
        session.tables(session.console()),
        set,
        members,
        session.console(),
        (frame, block) -> add(members, frame, block));
    if (!set.modelOnly()) {
      summary.phrases().forEach(lines);
    }
    kindLines.forEach(line -> lines.accept("Model", line));
  }

  private void add(List<Member> members, RecordFrame frame, Records block) {
    Collocator collocator = new Collocator(session.storage(), set, frame, block);
    if (records == 0) {
      readHeaders(collocator, members);
      deadline = System.nanoTime() + 2 * NANOSECONDS;
    }
    records += block.size();
    held.add(frame, block);
    summary.add(frame, block);
    references.ifPresent(runs -> addReferences(runs, frame, block));
    boolean anyMatch = false;
    int read = 0;
    while (read < sound.size()
        && (System.nanoTime() - deadline < 0 || (!anyMatch && read < MIN_TRIED))) {
      String id = sound.get(read).id();
      try {
        Collocated own = collocator.collocate(sound.get(read));
        statusCounts.add(id, own.status());
        audit.add(id, block, own.values());
        matches.computeIfAbsent(id, key -> new Matches()).add(block, own);
        hold(id, own);
        anyMatch |= matchesOf(sound.get(read++)).matched > 0;
      } catch (MemberFailure e) {
        failures.put(sound.remove(read).id(), String.valueOf(e.getMessage()));
      }
    }
    sound.subList(read, sound.size()).clear();
  }

  private void hold(String id, Collocated own) {
    room -= own.values().length;
    values.computeIfAbsent(id, key -> new ArrayList<>()).add(own);
    if (room < 0) {
      values.clear();
    }
  }

  private void addReferences(References runs, RecordFrame frame, Records block) {
    Collocator collocator = new Collocator(session.storage(), runs.set(), frame, block);
    for (Member run : runs.runs()) {
      try {
        Collocated own = collocator.collocate(run);
        referenceCounts.add(run.id(), own.status());
        hold(run.id(), own);
      } catch (MemberFailure e) {
        throw runs.failed(run.id(), String.valueOf(e.getMessage()));
      }
    }
  }

  /** Lists each kind of output, the commonest first, since one that differs may have failed. */
  private void readHeaders(Collocator collocator, List<Member> members) {
    Map<String, List<Member>> kinds = new LinkedHashMap<>();
    long start = System.nanoTime();
    int read = 0;
    for (;
        read < members.size() && (read < MIN_TRIED || System.nanoTime() - start < NANOSECONDS);
        read++) {
      Member member = members.get(read);
      try {
        kinds.computeIfAbsent(collocator.describe(member), kind -> new ArrayList<>()).add(member);
      } catch (MemberFailure e) {
        failures.put(member.id(), String.valueOf(e.getMessage()));
      }
    }
    kinds.entrySet().stream()
        .sorted(Comparator.comparingInt(kind -> -kind.getValue().size()))
        .forEachOrdered(
            kind -> {
              List<String> ids = kind.getValue().stream().map(Member::id).toList();
              kindLines.add(
                  (sound.isEmpty() ? Text.count(ids.size(), "member") : "only " + Text.list(ids))
                      + ": "
                      + kind.getKey());
              sound.addAll(kind.getValue());
            });
    if (read < members.size()) {
      kindLines.add(
          Text.count(members.size() - read, "further member") + " not described, to save time");
      sound.addAll(members.subList(read, members.size()));
    }
  }

  private Matches matchesOf(Member member) {
    return Objects.requireNonNull(matches.get(member.id()));
  }

  /** Says how many records match in the member that has most. */
  void reportRecords() {
    Optional<Member> best =
        sound.stream().min(Comparator.comparingLong(one -> -matchesOf(one).matched));
    if (best.isEmpty()) {
      return;
    }
    Matches own = matchesOf(best.get());
    lines.accept(
        "Records",
        Text.format(
            "%,d of %,d will match, judged by member %s", own.matched, records, best.get().id()));
    own.leftOut.forEach(
        (reason, n) ->
            lines.accept("Left out", Text.format("%,d %s, such as record %d", n[0], reason, n[1])));
    references.ifPresent(
        runs ->
            lines.accept(
                "Reference", Text.count(runs.runs().size(), "run") + " in " + runs.set().path()));
  }

  void requireReferences() {
    references.ifPresent(runs -> runs.requireComplete(referenceCounts));
  }

  void addTo(MemberScreen screen) {
    screen.add(set.name(), statusCounts, audit);
  }

  Map<String, String> failures() {
    return failures;
  }

  /** Returns the members that were collocated at every record. */
  List<String> read() {
    return sound.stream().map(Member::id).toList();
  }

  List<String> referenceIds() {
    return references.stream().flatMap(all -> all.runs().stream()).map(Member::id).toList();
  }

  HeldRecords records() {
    return held;
  }

  /**
   * Returns the values of these members and then of the reference runs, if there was room for all.
   */
  Optional<List<List<Collocated>>> values(List<String> members) {
    return room < 0
        ? Optional.empty()
        : Optional.of(
            Stream.concat(members.stream(), referenceIds().stream())
                .map(id -> Objects.requireNonNull(values.get(id)))
                .toList());
  }
}
