package dev.winnow.collocate;

import dev.winnow.base.StoredFile;
import dev.winnow.cf.field.Field;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.time.TimeSteps;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one of a member's files holds of one variable.
 *
 * @param position the member's index along the member dimension, where there is one
 * @param times the file's steps, where both it and the records have times
 * @param extras its other dimensions, narrowed to what the study selects
 */
record VariablePart(
    StoredFile file,
    Member.Label label,
    Field field,
    int position,
    @Nullable TimeSteps times,
    List<ExtraDimension> extras) {
  /** Returns another variable of the same file, or the same one read in another way. */
  VariablePart with(Field other, @Nullable TimeSteps steps, List<ExtraDimension> dimensions) {
    return new VariablePart(file, label, other, position, steps, dimensions);
  }

  /** Returns the file and the variable, for a message. */
  String place() {
    return file + ", variable " + field.variable().name();
  }

  /** Returns the other dimensions that still have several elements. */
  List<ExtraDimension> open() {
    return extras.stream().filter(extra -> extra.length() > 1).toList();
  }

  /** Returns a new slab of all that is this member's and is selected. */
  Slab whole() {
    Slab slab = Slab.whole(field.variable().shape().clone());
    int member = field.layout().member();
    if (member >= 0) {
      slab.origin()[member] = position;
      slab.shape()[member] = 1;
    }
    for (ExtraDimension extra : extras) {
      slab.origin()[extra.dimension()] = extra.first();
      slab.shape()[extra.dimension()] = extra.length();
    }
    return slab;
  }
}
