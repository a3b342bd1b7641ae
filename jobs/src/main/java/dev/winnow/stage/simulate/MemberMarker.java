package dev.winnow.stage.simulate;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.simulator.Trial;
import dev.winnow.simulator.Value;
import dev.winnow.workspace.WholeFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The file that records how a member's run ended, which is written last in its folder. A folder
 * without one was left half done.
 *
 * @param parameters the values that it ran with
 * @param seed its seed, unless it ran well without taking it
 * @param seconds how long the model took
 * @param failure why it failed, or null if it finished
 * @param lastLine the last line of a failed member's log
 * @param code a digest of the program and its scripts
 * @param timeout its time limit, in seconds
 * @param table the table that the results were looked for in, and how; null if a class gave them
 * @param results its results
 * @param warnings what was assumed in reading them
 */
record MemberMarker(
    Map<String, Object> parameters,
    @Nullable Long seed,
    double seconds,
    @Nullable String failure,
    String lastLine,
    String code,
    double timeout,
    @Nullable String table,
    List<Value> results,
    List<String> warnings)
    implements Serializable {
  static final String NAME = "_member.json";

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  /** Returns a folder's marker, if it is whole and is this trial's. */
  static Optional<MemberMarker> read(Storage storage, Location folder, Trial trial) {
    Location file = folder.child(NAME);
    try (InputStream in = storage.open(file)) {
      return Optional.ofNullable(JSON.readValue(in, MemberMarker.class))
          .filter(marker -> trial.values().equals(marker.parameters))
          .filter(marker -> marker.seed == null || marker.seed == trial.seed());
    } catch (FileNotFoundException | JacksonException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  void write(Storage storage, Location folder) throws IOException {
    WholeFile.write(storage, folder.child(NAME), out -> JSON.writeValue(out, this));
  }

  boolean finished() {
    return failure == null;
  }
}
