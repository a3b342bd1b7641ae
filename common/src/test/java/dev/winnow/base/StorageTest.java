package dev.winnow.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.cf.format.FileFormats;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
  @TempDir Path folder;

  /** As an executor has it: made by some other process. */
  private final Storage away = new Storage(Map.of(), 0);

  /** Serves local files under its own scheme, and loses the connection after some reads. */
  public static final class Flaky extends RawLocalFileSystem {
    private static int readsLeft;

    @Override
    public URI getUri() {
      return URI.create("flaky:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      return new FSDataInputStream(super.open(path, buffer)) {
        @Override
        public void readFully(long position, byte[] bytes) throws IOException {
          if (readsLeft-- <= 0) {
            throw new IOException("Connection reset");
          }
          super.readFully(position, bytes);
        }
      };
    }
  }

  @Test
  void aLostConnectionIsNeverTakenForADamagedFile() throws Exception {
    Storage storage = new Storage(Map.of("fs.flaky.impl", Flaky.class.getName()));
    for (String name : List.of("cases/recent-hdf5/run_1.nc", "formats/cdf5.nc")) {
      Path path = Fixtures.project("common/src/test/resources/" + name).normalize();
      StoredFile file = new StoredFile(Location.of("flaky://" + path), Files.size(path), 0, false);
      Flaky.readsLeft = Integer.MAX_VALUE;
      FileFormats.open(storage, file).close();
      int needed = Integer.MAX_VALUE - Flaky.readsLeft;
      assertThat(needed).isPositive();
      for (int reads = 0; reads < needed; reads++) {
        Flaky.readsLeft = reads;
        assertThatThrownBy(() -> FileFormats.open(storage, file).close())
            .isInstanceOf(StorageOutage.class);
      }
    }
  }

  @Test
  void anExecutorRefusesAFileThatIsNotTheOneListed() throws Exception {
    Path path = Fixtures.write(folder.resolve("run.nc"), "first");
    StoredFile listed = Sketch.stored(path);
    away.open(listed).close();
    Fixtures.write(path, "another");
    assertThatThrownBy(() -> away.open(listed)).hasMessageContaining("sees another file");
    Files.delete(path);
    assertThatThrownBy(() -> away.open(listed))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot see this file");
    assertThatThrownBy(() -> new Storage().open(listed)).isInstanceOf(IOException.class);
  }

  @Test
  void anExecutorRefusesItsOwnFolderAtTheWorkspacesPath() {
    Location workspace = Fixtures.location(folder);
    away.requireShared(workspace, workspace.child("sign"));
    assertThatThrownBy(() -> SerializationUtils.clone(away).list(workspace))
        .hasMessageContaining("cannot see the workspace");
    Fixtures.write(folder.resolve("sign"));
    assertThat(SerializationUtils.clone(away).list(workspace)).hasSize(1);
  }

  @Test
  void anExecutorRefusesToRunAModelThatItLacks() {
    Path script = folder.resolve("model.py");
    assertThatThrownBy(() -> away.requireShared(List.of(script)))
        .hasMessageContaining("on every node");
    away.requireShared(List.of(Fixtures.write(script)));
  }

  @Test
  void aCopyHasTheSettingsOfItsMakersFiles() {
    Path site =
        Fixtures.write(
            folder.resolve("site.xml"),
            "<configuration><property><name>a</name><value>1</value></property></configuration>");
    Storage storage = new Storage(Map.of("b", "2"));
    storage.configuration().addResource(Storage.path(Fixtures.location(site)));
    assertThat(SerializationUtils.serialize(storage)).hasSizeLessThan(2_000);
    assertThat(SerializationUtils.clone(storage).configuration().getValByRegex("^[ab]$"))
        .isEqualTo(Map.of("a", "1", "b", "2"));
  }

  @Test
  void settingsStayWithTheirStorage() {
    new Storage(Map.of("a", "1")).configuration().set("b", "2");
    assertThat(new Storage().configuration().getValByRegex("^[ab]$")).isEmpty();
  }

  @Test
  void aMissingConnectorIsBadInput() {
    Storage storage = new Storage(Map.of("fs.absent.impl", "example.Absent"));
    assertThatThrownBy(() -> storage.find(Location.of("absent:///study.yaml")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("WINNOW_CLASSPATH");
  }
}
