package dev.winnow.collocate;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads and collocates a study file's first observation set and first wave, with no Spark. */
public final class Trial {
  public final List<String> warnings = new ArrayList<>();
  public final List<RecordFrame> frames = new ArrayList<>();
  public final List<Records> blocks = new ArrayList<>();

  private final Storage storage = new Storage();
  private final Study study;
  private final Table.Source tables;
  private final ObservationSet set;

  /** Reads the study, with overrides as for {@code --set}, and its records. */
  public Trial(Path file, String... overrides) {
    study = StudyReader.read(storage, Fixtures.location(file), List.of(overrides));
    tables = new Table.Source(storage, study.tables(), warnings::add);
    set = study.observations().values().iterator().next();
    new ObservationFiles(tables, set)
        .read(
            Records.BLOCK,
            (frame, records) -> {
              frames.add(frame);
              blocks.add(records);
            });
  }

  /** Returns one member's values at the first block of records. */
  public Collocated collocate(String id) throws MemberFailure {
    Wave wave = study.waves().get(0);
    Design design = Design.read(tables, wave.design(), study.space(), study.file());
    List<Member> members =
        Ensemble.find(storage, wave.output(), design.ids(), design.idsGiven()).members();
    Collocator collocator = new Collocator(storage, set, frames.get(0), blocks.get(0));
    collocator.check(members);
    collocator.reportDoubts(members, warnings::add);
    return collocator.collocate(
        members.stream().filter(m -> m.id().equals(id)).findFirst().orElseThrow());
  }
}
