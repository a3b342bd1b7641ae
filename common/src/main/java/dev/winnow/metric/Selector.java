package dev.winnow.metric;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.collocate.Status;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.Bins;
import dev.winnow.study.Mask;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Where;
import dev.winnow.study.Where.Range;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/** Tests the records of one block against the conditions of a {@link Where}. */
final class Selector {
  /** Files hold coordinates as floats, which would put 0.1 just beyond a range that ends at 0.1. */
  private static final double ROUNDING = 1e-7;

  /** A mask says no where it has no value, and beyond its grid. */
  private static final Set<Status> JUDGED = Set.of(Status.OK, Status.MASKED, Status.OUTSIDE_GRID);

  private final Quantities block;
  private final Records records;
  private final Calendar calendar;
  private final Storage storage;
  private final BitSet unjudged = new BitSet();
  private final Set<String> sitesFound = new HashSet<>();

  Selector(Quantities block, Calendar calendar, Storage storage) {
    this.block = block;
    this.records = block.records();
    this.calendar = calendar;
    this.storage = storage;
  }

  BitSet unjudged() {
    return unjudged;
  }

  Set<String> sitesFound() {
    return sitesFound;
  }

  /** Returns the records that meet all but the conditions on time, or that a mask cannot judge. */
  BitSet inPlace(Where where) {
    BitSet kept = new BitSet();
    kept.set(0, records.size());
    if (!where.sites().isEmpty()) {
      Set<String> wanted = Set.copyOf(where.sites());
      SiteNames names = new SiteNames(records);
      keep(kept, r -> wanted.contains(names.of(r)));
      kept.stream().mapToObj(names::of).forEach(sitesFound::add);
    }
    where.ranges().forEach((name, range) -> keep(kept, within(name, range)));
    BitSet unknown = new BitSet();
    where.masks().forEach(mask -> keep(kept, passes(mask, unknown)));
    unknown.and(kept);
    unjudged.or(unknown);
    return kept;
  }

  /** Drops the records beyond the edges of bins. One with no position stays, to be counted. */
  void keepInBins(Map<String, Bins> bins, BitSet kept) {
    bins.forEach(
        (name, own) -> {
          double[] at = block.named(name);
          keep(
              kept,
              r -> own.edges().isEmpty() || Double.isNaN(at[r]) || own.of(name, at[r]) != null);
        });
  }

  /** Returns those of these records that meet the conditions on time. */
  BitSet inTime(Where where, BitSet candidates) {
    BitSet kept = (BitSet) candidates.clone();
    if (where.isTimed()) {
      double[] times = block.named("time");
      keep(kept, r -> !Double.isNaN(times[r]) && includes(where, calendar.date(times[r])));
    }
    return kept;
  }

  private static boolean includes(Where where, CalendarDate date) {
    Range dates = where.dates();
    double key = Where.dateKey(date.year(), date.month(), date.day(), date.secondOfDay());
    return (dates == null || (key >= dates.from() && key <= dates.to()))
        && (where.months().isEmpty() || where.months().contains(date.month()));
  }

  private static void keep(BitSet kept, IntPredicate test) {
    for (int r = kept.nextSetBit(0); r >= 0; r = kept.nextSetBit(r + 1)) {
      kept.set(r, test.test(r));
    }
  }

  private IntPredicate within(String name, Range range) {
    double[] at = block.named(name);
    if (name.equals(Column.LON.key())) {
      double west = range.from() - 360 * ROUNDING;
      double east = range.to() + 360 * ROUNDING;
      return r -> at[r] - 360 * Math.floor((at[r] - west) / 360) <= east;
    }
    double from = range.from() - ROUNDING * Math.abs(range.from());
    double to = range.to() + ROUNDING * Math.abs(range.to());
    IntPredicate inside = r -> at[r] >= from && at[r] <= to;
    if (block.recipe().uses("thickness")
        && Profiles.requireVertical(block.recipe(), records).key().equals(name)) {
      // A layer counts for the part of it that is in the range, wherever its level lies.
      double[] thickness = block.named("thickness");
      return inside.or(r -> thickness[r] > 0);
    }
    return inside;
  }

  private IntPredicate passes(Mask mask, BitSet unknown) {
    BitSet beyond = new BitSet();
    double[][] fields = new double[mask.fields().size()][];
    for (int f = 0; f < fields.length; f++) {
      Collocated field = sample(mask, mask.fields().get(f));
      fields[f] = field.values();
      for (int r = 0; r < records.size(); r++) {
        if (!JUDGED.contains(Status.of(field.status()[r]))) {
          beyond.set(r);
        }
      }
    }
    unknown.or(beyond);
    double[] truth = mask.condition().evaluateColumns(fields, records.size());
    return r -> truth[r] == 1 || beyond.get(r);
  }

  private Collocated sample(Mask mask, ObservationSet field) {
    StoredFile file = storage.find(mask.path()).orElseThrow(() -> storage.cannotOpen(mask.path()));
    Member member = new Member(mask.key(), List.of(file));
    try {
      Collocator collocator =
          new Collocator(storage, field, new RecordFrame(calendar, null, null), records);
      collocator.check(List.of(member));
      return collocator.collocate(member);
    } catch (MemberFailure failure) {
      throw new InputException(
          mask.key(), failure.getMessage() + ".", "Correct " + mask.key() + ".path.");
    } catch (InputException e) {
      // The collocator names keys as if the mask were an observation set.
      String prefix = mask.key() + ".";
      throw new InputException(
          e.place().replace(field.key(""), prefix),
          e.problem().replace(field.key(""), prefix),
          e.remedy().replace(field.key(""), prefix));
    }
  }
}
