package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.file.Slab;
import dev.winnow.numeric.Seeds;
import dev.winnow.numeric.Vectors;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.TableFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the value of one member after another at a block of records. Where each site has files of
 * its own, the records are first shared out among the sites. It is for one thread.
 */
public final class Collocator {
  /** How many sound members {@link #check} looks at. */
  public static final int CHECKED = 3;

  private final Storage storage;
  private final ObservationSet set;
  private final RecordFrame frame;
  private final Records records;
  private final int slabLimit;
  private final GridCollocator whole;

  /** For each list of sites and positions that a member has had, the records at each. */
  private final Map<List<Object>, Map<String, Share>> bySite = new HashMap<>();

  /** Some of the records, by their places in the block, and their collocator. */
  private record Share(int[] places, GridCollocator collocator) {}

  /** Work on the records that one grid or site serves; the places are null for all of them. */
  private interface Work {
    void run(GridCollocator collocator, OpenFiles files, Headers headers, int @Nullable [] places)
        throws MemberFailure;
  }

  public Collocator(Storage storage, ObservationSet set, RecordFrame frame, Records records) {
    this(storage, set, frame, records, Slab.LIMIT);
  }

  Collocator(
      Storage storage, ObservationSet set, RecordFrame frame, Records records, int slabLimit) {
    if (set.variable().names().isEmpty()) {
      throw new InputException(
          set.key("variable"), "this names no variable.", "Name one of the model's variables.");
    }
    this.storage = storage;
    this.set = set;
    this.frame = frame;
    this.records = records;
    this.slabLimit = slabLimit;
    this.whole = new GridCollocator(set, frame, records, slabLimit, false);
  }

  /** Returns the names of a member's data variables, without coordinates and bounds. */
  public static List<String> variables(Storage storage, Member member) throws MemberFailure {
    Set<String> names = new LinkedHashSet<>();
    try (OpenFiles files = new OpenFiles(storage, TableFormat.DETECT)) {
      for (StoredFile file : member.files()) {
        files.read(file, DataVariables::in).forEach(variable -> names.add(variable.name()));
      }
    }
    return List.copyOf(names);
  }

  /**
   * Returns a member's value at each record.
   *
   * @throws InputException if the study asks for what no member could give
   */
  public Collocated collocate(Member member) throws MemberFailure {
    List<Collocated> result = new ArrayList<>();
    forEachGrid(
        member,
        (collocator, files, headers, places) -> {
          Collocated own = collocator.collocate(files, headers);
          if (result.isEmpty()) {
            result.add(places == null ? own : outside());
          }
          for (int r = 0; places != null && r < places.length; r++) {
            result.get(0).values()[places[r]] = own.values()[r];
            result.get(0).status()[places[r]] = own.status()[r];
          }
        });
    return result.isEmpty() ? outside() : result.get(0);
  }

  private Collocated outside() {
    byte[] status = new byte[records.size()];
    Arrays.fill(status, Status.OUTSIDE_GRID.code());
    return new Collocated(Vectors.filled(records.size(), Double.NaN), status);
  }

  /** Returns a line on a member's positions, levels, steps and units, from its headers alone. */
  public String describe(Member member) throws MemberFailure {
    List<String> lines = new ArrayList<>();
    Optional<SiteFiles> sites =
        forEachGrid(
            member,
            (collocator, files, headers, places) -> lines.add(collocator.describe(files, headers)));
    return sites
            .map(
                own ->
                    Text.format(
                        "files for each of %s, of which %,d have records. The first: ",
                        Text.count(own.names().size(), "site"), lines.size()))
            .orElse("")
        + (lines.isEmpty() ? "none" : lines.get(0));
  }

  /**
   * Returns for each record a key that it shares with those of the same nearest cell, step and
   * level, in any block, or -1 if it lies outside. A mean over several steps shares its key only
   * with means over the same ones.
   */
  public long[] cellsAndSteps(Member member) throws MemberFailure {
    long[] keys = new long[records.size()];
    Arrays.fill(keys, -1);
    forEachGrid(
        member,
        (collocator, files, headers, places) -> {
          long[] own = collocator.cellsAndSteps(files, headers);
          long site =
              headers.member().labels().stream().mapToLong(label -> label.site().hashCode()).sum();
          for (int r = 0; r < own.length; r++) {
            keys[places == null ? r : places[r]] =
                places == null || own[r] < 0 ? own[r] : Seeds.derive(site, own[r]) >>> 1;
          }
        });
    return keys;
  }

  /**
   * Looks at the headers of the first few sound members. Failed members pass: {@link #collocate}
   * reports them.
   *
   * @throws InputException for what is the study's fault
   */
  public void check(List<Member> members) {
    List<List<Series>> seen = new ArrayList<>();
    requireVariables(members);
    for (int m = 0, sound = 0; m < members.size() && sound < CHECKED; m++) {
      try {
        forEachGrid(
            members.get(m),
            (collocator, files, headers, places) -> {
              seen.add(collocator.check(files, headers));
              collocator.requireSameUnits(seen.get(0), seen.get(seen.size() - 1));
            });
        sound++;
      } catch (MemberFailure expected) {
        // One member's failure is not the study's fault, so the next is tried.
      }
    }
  }

  /** Warns of what the first sound member's files leave in doubt, but do not rule out. */
  public void reportDoubts(List<Member> members, Warnings warnings) {
    for (Member member : members) {
      try {
        // The first site stands for the rest, whose files one model wrote alike.
        List<Headers> told = new ArrayList<>();
        forEachGrid(
                member,
                (collocator, files, headers, places) -> {
                  if (told.isEmpty() && told.add(headers)) {
                    collocator.reportDoubts(files, headers, places != null, warnings);
                  }
                })
            .flatMap(own -> SiteMatch.of(own.sites(), set, records))
            .ifPresent(match -> match.reportAbsent(warnings));
        return;
      } catch (MemberFailure expected) {
        // One member's failure is not the study's fault, so the next is tried.
      }
    }
  }

  /** Refuses a variable that no member has. */
  void requireVariables(List<Member> members) {
    List<InputException> absences = new ArrayList<>();
    for (Member member : members) {
      try (OpenFiles files = open()) {
        Headers headers = headers(files, member);
        if (headers.absent().isEmpty()) {
          return;
        }
        absences.add(headers.noSuchVariable(headers.absent().get()));
      } catch (MemberFailure expected) {
        // A member that cannot be read says nothing of the variable.
      }
    }
    if (!absences.isEmpty()) {
      throw absences.get(0);
    }
  }

  /** Does some work on a member's one grid, or on each of its sites that has records. */
  private Optional<SiteFiles> forEachGrid(Member member, Work work) throws MemberFailure {
    try (OpenFiles files = open()) {
      Headers headers = headers(files, member);
      Optional<SiteFiles> sites = SiteFiles.of(headers, set);
      if (sites.isEmpty()) {
        work.run(whole, files, headers, null);
        return sites;
      }
      for (Map.Entry<String, Share> site : shares(sites.get()).entrySet()) {
        Headers own = headers(files, sites.get().member().atSite(site.getKey()));
        work.run(site.getValue().collocator(), files, own, site.getValue().places());
      }
      return sites;
    }
  }

  private Map<String, Share> shares(SiteFiles sites) {
    return bySite.computeIfAbsent(
        List.of(sites.names(), sites.sites().grid()),
        key -> {
          Footprints found =
              Footprints.of(sites.sites(), set, ObservationSet.Method.NEAREST, frame, records);
          Map<Integer, IntStream.Builder> places = new TreeMap<>();
          for (int r = 0; r < records.size(); r++) {
            if (found.count(r, 0) > 0) {
              int site = found.stencil().index(found.entries().applyAsInt(r, 0), 0);
              places.computeIfAbsent(site, unused -> IntStream.builder()).add(r);
            }
          }
          Map<String, Share> shares = new LinkedHashMap<>();
          places.forEach(
              (site, builder) -> {
                int[] own = builder.build().toArray();
                shares.put(
                    sites.names().get(site),
                    new Share(
                        own, new GridCollocator(set, frame, records.select(own), slabLimit, true)));
              });
          return shares;
        });
  }

  private OpenFiles open() {
    return new OpenFiles(storage, set.reading().format());
  }

  private Headers headers(OpenFiles files, Member member) throws MemberFailure {
    return new Headers(files, member, set, records.has(Column.TIME));
  }
}
