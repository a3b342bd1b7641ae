package dev.winnow.observation;

import dev.winnow.base.FileFinder;
import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.study.ObservationSet;
import dev.winnow.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of one observation set, of whatever kind, read as one run of records. */
public final class ObservationFiles {
  /** Readers hand on runs of this many records, from which the blocks are made. */
  private static final int RUN = 1 << 14;

  private final Table.Source source;
  private final ObservationSet set;
  private final List<StoredFile> files;
  private final List<StoredFile> siteFiles;

  /** Finds the set's files, of which there must be at least one. */
  public ObservationFiles(Table.Source source, ObservationSet set) {
    this.source = source;
    this.set = set;
    this.siteFiles = Sites.files(source.storage(), set);
    // The table of sites may lie among the records' files, or be another sheet of their workbook.
    Set<String> others =
        siteFiles.stream()
            .filter(file -> TablePath.of(set.path()).sheet().isEmpty())
            .map(file -> file.location().path())
            .collect(Collectors.toSet());
    this.files =
        new FileFinder(source.storage())
            .files(set.path()).stream()
                .filter(file -> !others.contains(file.location().path()))
                .toList();
    if (files.isEmpty()) {
      throw source.storage().cannotOpen(TablePath.of(set.path()).files());
    }
  }

  /** Returns the columns or variables of a file that could be the observed value. */
  public static List<String> candidates(Table.Source source, StoredFile file, TablePath path) {
    return FieldReader.isNetcdf(source.storage(), file)
        ? ValueCandidates.ofNetcdf(source.storage(), file)
        : ValueCandidates.ofTable(source, path.in(file.location()));
  }

  /** Returns the files, in the order in which their records are numbered. */
  public List<StoredFile> files() {
    return files;
  }

  /** Returns every file on which the records depend: their own, and the table of sites. */
  public List<StoredFile> inputs() {
    return Stream.concat(files.stream(), siteFiles.stream()).toList();
  }

  /**
   * Hands on the records in blocks. Small files share a block, since members are read per block.
   */
  public void read(int blockSize, BiConsumer<RecordFrame, Records> sink) {
    Table.Source tables =
        new Table.Source(source.storage(), set.reading().format(), source.warnings());
    Sites sites = new Sites(source, set);
    TablePath path = TablePath.of(set.path());
    QualityFilter qualityFilter = new QualityFilter(set);
    Blocks blocks = new Blocks(set, source.warnings(), blockSize, sink);
    RecordAudit audit = new RecordAudit(source, set);
    long before = 0;
    Optional<String> doubt = Optional.empty();
    for (StoredFile file : files) {
      if (FieldReader.isNetcdf(source.storage(), file)) {
        try (FieldReader field =
            FieldReader.open(
                source.storage(), set, file, before, files.size() == 1, sites, qualityFilter)) {
          before +=
              field.read(
                  RUN, run -> blocks.add(file, field.frame(), audit.add(file, field.frame(), run)));
          if (doubt.isEmpty()) {
            doubt = field.whyMeans().map(why -> FieldTimes.instantsWarning(file, why, set));
          }
        }
      } else {
        try (RecordTableFile table =
            RecordTableFile.open(tables, path.in(file.location()), UsualNames.expected(set))) {
          TableRecords records =
              new TableRecords(table.asPartOf(path), set, sites, qualityFilter, source.warnings());
          table.network().caveat(set.value()).ifPresent(source.warnings()::warn);
          before +=
              records.read(
                  before,
                  RUN,
                  run -> blocks.add(file, records.frame(), audit.add(file, records.frame(), run)));
        }
      }
    }
    if (!blocks.finish()) {
      throw new InputException(
          set.path().toString(), "there are no records in it.", "Correct " + set.key("path") + ".");
    }
    doubt.ifPresent(source.warnings()::warn);
    blocks.reportUnits();
    audit.report();
    qualityFilter.report(source.warnings());
  }
}
