package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.Variable;
import dev.winnow.observation.ObservedElements.Source;
import dev.winnow.study.RecordFilter.Operand;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Reads the operands of a {@code keep} condition from a NetCDF file.
 *
 * @param key the condition's key in the study
 */
record Flags(ObservedElements elements, FieldRoles roles, String key) {
  Source source(Operand operand) throws IOException {
    Variable flag = roles.beside(operand.name(), key);
    String word = operand.word();
    if (flag.type().isNumber()) {
      return elements.values(flag).map(word == null ? operand::of : meaning(flag, word));
    }
    ElementLabels labels = ElementLabels.of(elements, flag);
    return batch -> {
      IntFunction<String> texts = labels.over(batch);
      return word == null
          ? i -> operand.of(NumberUtils.toDouble(texts.apply(i), Double.NaN))
          : i -> texts.apply(i).equals(word) ? 1 : 0;
    };
  }

  /** Returns whether a flag has a meaning, by section 3.5 of the CF conventions. */
  private DoubleUnaryOperator meaning(Variable flag, String word) {
    List<String> meanings = flag.words("flag_meanings");
    int at = meanings.indexOf(word);
    long[] masks = numbers(flag, "flag_masks");
    long[] values = numbers(flag, "flag_values");
    boolean masked = masks.length == meanings.size();
    boolean valued = values.length == meanings.size();
    if (at < 0 || !(masked || valued)) {
      throw new InputException(
          FieldReader.place(elements.file(), flag),
          at < 0 && !meanings.isEmpty()
              ? "it has no meaning " + word + ", only " + Text.list(meanings) + "."
              : "it holds numbers, and does not say which one means " + word + ".",
          Text.suggestion(word, meanings) + "Correct " + key + ".");
    }
    long mask = (masked ? masks[at] : -1) & width(flag);
    return number -> {
      long bits = (long) number & mask;
      boolean holds = valued ? bits == (values[at] & mask) : bits != 0;
      return Double.isNaN(number) ? Double.NaN : holds ? 1 : 0;
    };
  }

  /** Attributes are read as signed even where values are not, so only the type's bits count. */
  private static long width(Variable flag) {
    return switch (flag.type()) {
      case BYTE -> 0xffL;
      case SHORT -> 0xffffL;
      case INT -> 0xffffffffL;
      default -> -1;
    };
  }

  private static long[] numbers(Variable flag, String name) {
    Variable.Attribute attribute = flag.attributes().get(name);
    return attribute == null
        ? new long[0]
        : Arrays.stream(attribute.numbers()).mapToLong(n -> (long) n).toArray();
  }
}
