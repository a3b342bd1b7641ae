package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;

/**
 * The records of a model-only set: every cell, step and level of one complete, sound member.
 *
 * <p>Recipes pass over a record with no observed value, so that member's values stand in for them.
 * They never become a target.
 */
final class ModelRecords {
  private final Storage storage;
  private final ObservationSet set;
  private final Map<String, String> failures = new LinkedHashMap<>();

  /** How many of a member's own records have a value, and how many lie after its last values. */
  private record Fill(long present, long late) {}

  ModelRecords(Storage storage, ObservationSet set) {
    this.storage = storage;
    this.set = set;
  }

  void read(List<Member> members, Warnings warnings, BiConsumer<RecordFrame, Records> sink) {
    new Collocator(storage, set, RecordFrame.ofPoints(null), RecordTemplate.PROBE)
        .requireVariables(members);
    List<SiteFiles> apart = members.stream().flatMap(member -> siteFiles(member).stream()).toList();
    if (apart.isEmpty()) {
      readGrid(members, warnings, sink);
      return;
    }
    long[] count = {0};
    for (String site : apart.stream().flatMap(own -> own.names().stream()).distinct().toList()) {
      readGrid(
          apart.stream()
              .filter(own -> own.names().contains(site))
              .map(own -> own.member().atSite(site))
              .toList(),
          count[0] == 0 ? warnings : warning -> {},
          (frame, records) -> {
            long[] numbers =
                LongStream.rangeClosed(count[0] + 1, count[0] + records.size()).toArray();
            count[0] += records.size();
            String[] names = Collections.nCopies(records.size(), site).toArray(String[]::new);
            sink.accept(frame.asPoints(), new Records(numbers, names, columns(records)));
          });
    }
  }

  private Optional<SiteFiles> siteFiles(Member member) {
    try (OpenFiles files = new OpenFiles(storage, set.reading().format())) {
      return member.files().size() < 2
          ? Optional.empty()
          : SiteFiles.of(new Headers(files, member, set, true), set);
    } catch (MemberFailure e) {
      return Optional.empty();
    }
  }

  private static Map<Column, double[]> columns(Records block) {
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    block.columns().forEach(column -> columns.put(column, block.column(column)));
    return columns;
  }

  private void readGrid(
      List<Member> members, Warnings warnings, BiConsumer<RecordFrame, Records> sink) {
    RecordTemplate template = fullest(ranked(members));
    try {
      for (int b = 0; b < template.blocks(); b++) {
        Records block = template.block(b);
        Records records = withStandIns(block, values(template, block));
        if (b == 0) {
          Collocator collocator = new Collocator(storage, set, template.frame(), records);
          collocator.check(members);
          collocator.reportDoubts(members, warnings);
        }
        sink.accept(template.frame(), records);
      }
    } catch (MemberFailure e) {
      failures.put(template.member().id(), String.valueOf(e.getMessage()));
      throw noMember();
    }
  }

  /** Returns those with the most steps first, and among them those with the commonest layout. */
  private List<Member> ranked(List<Member> members) {
    Map<RecordTemplate.Layout, List<Member>> alike = new LinkedHashMap<>();
    for (Member member : members) {
      try {
        RecordTemplate.Layout layout = RecordTemplate.of(storage, set, member).layout();
        alike.computeIfAbsent(layout, key -> new ArrayList<>()).add(member);
      } catch (MemberFailure e) {
        failures.put(member.id(), String.valueOf(e.getMessage()));
      }
    }
    Comparator<Map.Entry<RecordTemplate.Layout, List<Member>>> longest =
        Comparator.comparingInt(kind -> -kind.getKey().steps());
    return alike.entrySet().stream()
        .sorted(longest.thenComparingInt(kind -> -kind.getValue().size()))
        .flatMap(kind -> kind.getValue().stream())
        .toList();
  }

  /** A file may have every step and yet hold no values after the one at which its run stopped. */
  private RecordTemplate fullest(List<Member> ranked) {
    RecordTemplate best = null;
    long most = 0;
    for (Member member : ranked) {
      try {
        RecordTemplate template = RecordTemplate.of(storage, set, member);
        Fill fill = fill(template);
        if (fill.present() > most) {
          best = template;
          most = fill.present();
        }
        if (fill.present() == 0) {
          failures.put(member.id(), "it has no values");
        } else if (fill.late() == 0) {
          break;
        }
      } catch (MemberFailure e) {
        failures.put(member.id(), String.valueOf(e.getMessage()));
      }
    }
    if (best == null) {
      throw noMember();
    }
    return best;
  }

  private Fill fill(RecordTemplate template) throws MemberFailure {
    long present = 0;
    long late = 0;
    for (int b = 0; b < template.blocks(); b++) {
      for (byte status : values(template, template.block(b)).status()) {
        present += status == Status.OK.code() ? 1 : 0;
        late += status == Status.OUTSIDE_TIME.code() ? 1 : 0;
      }
    }
    return new Fill(present, late);
  }

  private Collocated values(RecordTemplate template, Records block) throws MemberFailure {
    return new Collocator(storage, set, template.frame(), block).collocate(template.member());
  }

  /** A record that the member lacks gets zero, so that its status says why it is left out. */
  private static Records withStandIns(Records block, Collocated own) {
    double[] standIns = own.values();
    for (int r = 0; r < standIns.length; r++) {
      standIns[r] = Double.isNaN(standIns[r]) ? 0 : standIns[r];
    }
    Map<Column, double[]> columns = columns(block);
    columns.put(Column.OBSERVED, standIns);
    return new Records(block.numbers(), block.sites(), columns);
  }

  private InputException noMember() {
    String first =
        failures.entrySet().stream()
            .findFirst()
            .map(one -> Text.format(" (member %s: %s)", one.getKey(), one.getValue()))
            .orElse("");
    return new InputException(
        set.key(),
        "no member has sound values of " + set.variable() + first + ".",
        "Mend the members' output, or correct " + set.key("variable") + ".");
  }
}
