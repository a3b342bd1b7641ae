package dev.winnow.stage.core;

import dev.winnow.base.Storage;
import dev.winnow.base.Warnings;
import dev.winnow.console.Console;
import dev.winnow.emulator.training.TrainingPlan;
import dev.winnow.engine.Engine;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Workspace;
import java.util.List;

/** The study, workspace, console and Spark engine of one command. */
public record Session(
    Study study, Storage storage, Workspace workspace, Engine engine, Console console) {

  /** Has the engine see to it that executors share the workspace. */
  public Session {
    engine.share(storage, workspace.root());
  }

  public Table.Source tables(Warnings warnings) {
    return new Table.Source(storage, study.tables(), warnings);
  }

  public Folder folder(Manifest<?> stage) {
    return workspace.folder(stage.folder());
  }

  /** Returns how the study's emulators are trained on some members of a design. */
  public TrainingPlan trainingPlan(Wave wave, Design design, List<String> members) {
    return new TrainingPlan(study(), wave, tables(console()), design, members);
  }
}
