package dev.winnow.collocate;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.StoredFile;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of the model, and where its output is.
 *
 * @param id its id in the design
 * @param files its files
 * @param dimension the dimension along which it shares those files with other members, if it does
 * @param positions for each file, its index along that dimension, or -1 if the file lacks it
 */
public record Member(
    String id, List<StoredFile> files, @Nullable String dimension, List<Integer> positions)
    implements Serializable, Keyed {

  public Member {
    files = List.copyOf(files);
    positions = List.copyOf(positions);
  }

  /** Describes a member that has its files to itself. */
  public Member(String id, List<StoredFile> files) {
    this(id, files, null, files.stream().map(file -> -1).toList());
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Member")
        .with("id", id)
        .with("files", files)
        .with("dimension", dimension)
        .with("positions", positions)
        .text();
  }
}
