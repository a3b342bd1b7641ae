package dev.winnow.collocate;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.base.StoredFile;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of the model, and where its output is.
 *
 * @param id its id in the design
 * @param files its files
 * @param dimension the dimension along which it shares those files with other members, if it does
 * @param positions for each file, its index along that dimension, or -1 if the file lacks it
 * @param labels for each file, its stream and site
 */
public record Member(
    String id,
    List<StoredFile> files,
    @Nullable String dimension,
    List<Integer> positions,
    List<Label> labels)
    implements Serializable, Keyed {

  /** The stream and the site that a file's pattern gives it. Either may be empty. */
  public record Label(String stream, String site) implements Serializable, Keyed {
    static final Label NONE = new Label("", "");

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Label").with("stream", stream).with("site", site).text();
    }
  }

  public Member {
    files = List.copyOf(files);
    positions = List.copyOf(positions);
    labels = List.copyOf(labels);
  }

  /** Describes a member whose files have no stream or site. */
  public Member(
      String id, List<StoredFile> files, @Nullable String dimension, List<Integer> positions) {
    this(id, files, dimension, positions, Collections.nCopies(files.size(), Label.NONE));
  }

  /** Describes a member that has its files to itself. */
  public Member(String id, List<StoredFile> files) {
    this(id, files, null, Collections.nCopies(files.size(), -1));
  }

  /** Returns a member with all the files of several parts, such as its streams. */
  public static Member joined(String id, List<Member> parts) {
    return new Member(
        id,
        parts.stream().flatMap(part -> part.files.stream()).toList(),
        parts.isEmpty() ? null : parts.get(0).dimension,
        parts.stream().flatMap(part -> part.positions.stream()).toList(),
        parts.stream().flatMap(part -> part.labels.stream()).toList());
  }

  /** Returns this member with its files in a stream, each at the site that a pattern gives it. */
  public Member labelled(String stream, Location pattern) {
    return relabelled(f -> new Label(stream, SitePattern.site(pattern, id, files.get(f))));
  }

  Member relabelled(IntFunction<Label> label) {
    return new Member(
        id, files, dimension, positions, IntStream.range(0, files.size()).mapToObj(label).toList());
  }

  /** Returns this member with only one site's files, and those of no site. */
  Member atSite(String site) {
    List<Integer> kept =
        IntStream.range(0, files.size())
            .filter(f -> labels.get(f).site().isEmpty() || labels.get(f).site().equals(site))
            .boxed()
            .toList();
    return new Member(
        id,
        kept.stream().map(files::get).toList(),
        dimension,
        kept.stream().map(positions::get).toList(),
        kept.stream().map(labels::get).toList());
  }

  /** Returns the names of its streams. */
  List<String> streams() {
    return labels.stream().map(Label::stream).filter(name -> !name.isEmpty()).distinct().toList();
  }

  /** Returns whether any file has a stream or a site. */
  public boolean isLabelled() {
    return !labels.stream().allMatch(Label.NONE::equals);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Member")
        .with("id", id)
        .with("files", files)
        .with("dimension", dimension)
        .with("positions", positions)
        .withLater("labels", labels, Collections.nCopies(files.size(), Label.NONE))
        .text();
  }
}
