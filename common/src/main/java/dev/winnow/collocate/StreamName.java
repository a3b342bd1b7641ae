package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.study.ObservationSet;
import java.util.List;

/**
 * A variable as a study names it: {@code rsut}, or {@code pd.rsut} for that of the stream pd.
 *
 * @param stream empty for whichever stream has the variable
 */
record StreamName(String stream, String variable) {
  /** Resolves a name among a member's streams. With no prefix, it is in the set's own stream. */
  static StreamName of(String name, Member member, ObservationSet set) {
    List<String> streams = member.streams();
    int dot = name.indexOf('.');
    if (dot > 0 && streams.contains(name.substring(0, dot))) {
      return new StreamName(name.substring(0, dot), name.substring(dot + 1));
    }
    String own = set.sampling().stream();
    if (!own.isEmpty() && !streams.contains(own)) {
      throw new InputException(
          set.key("from"),
          "the output has no stream "
              + own
              + (streams.isEmpty()
                  ? ", as it names none."
                  : ". It has " + Text.list(streams) + "."),
          Text.suggestion(own, streams)
              + "Name the streams in the wave's or the simulator's output, as {"
              + own
              + ": PATTERN}.");
    }
    return new StreamName(own, name);
  }

  boolean mayBeIn(Member.Label file) {
    return stream.isEmpty() || stream.equals(file.stream());
  }
}
