package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs on workspaces that earlier builds stored, so that no rename or new setting redoes a user's
 * stages. When a revision in {@code Step} is raised, {@code latest} is made again by running its
 * study; {@code released} never is.
 */
class ReuseTest {
  @TempDir Path folder;

  private Project runOn(String workspace) throws IOException {
    Tree.copy(Fixtures.project("jobs/src/test/resources/reuse"), folder);
    Project project = new Project(folder.resolve("study.yaml"), folder.resolve(workspace));
    project.run("run");
    return project;
  }

  @Test
  void everyStageAtItsPresentRevisionIsReused() throws IOException {
    Project project = runOn("latest");
    assertThat(project.wave(1).get("stages").size()).isEqualTo(6);
    assertThat(project.redone(1)).isEmpty();
  }

  /** Reduction and validation have been corrected since. */
  @Test
  void theReleasesWorkspaceIsBroughtUpToDate() throws IOException {
    assertThat(runOn("released").redone(1)).contains("reduce", "train");
  }
}
