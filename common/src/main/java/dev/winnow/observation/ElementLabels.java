package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.Variable;
import dev.winnow.observation.ObservedElements.Batch;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Gives some text for each element of a batch, or an empty string. */
@FunctionalInterface
interface ElementLabels {
  IntFunction<String> over(Batch batch) throws IOException;

  /** Returns a variable of strings, characters or numbers as text. */
  static ElementLabels of(ObservedElements elements, Variable other) throws IOException {
    if (other.type().isNumber()) {
      return batch -> {
        IntToDoubleFunction numbers = elements.values(other).over(batch);
        DoubleFunction<String> names = remembering(Text::exact);
        return i -> names.apply(numbers.applyAsDouble(i));
      };
    }
    List<String> strings = elements.file().strings(other);
    IntFunction<String> byPlace =
        elements.isLetters(other) ? letters(elements, other, strings) : strings::get;
    return batch -> {
      int[] places = batch.places(other);
      return i -> places[i] < 0 ? "" : byPlace.apply(places[i]);
    };
  }

  /** Names stations that have no names by where they are. */
  static ElementLabels ofPositions(ObservedElements elements, Variable lat, Variable lon) {
    return batch -> {
      IntToDoubleFunction lats = elements.values(lat).over(batch);
      IntToDoubleFunction lons = elements.values(lon).over(batch);
      Map<List<Double>, String> names = new HashMap<>();
      return i ->
          names.computeIfAbsent(
              List.of(lats.applyAsDouble(i), lons.applyAsDouble(i)),
              at -> Text.rounded(at.get(0), 6) + "N " + Text.rounded(at.get(1), 6) + "E");
    };
  }

  private static DoubleFunction<String> remembering(DoubleFunction<String> spelling) {
    Map<Double, String> known = new HashMap<>(Map.of(Double.NaN, ""));
    return number -> known.computeIfAbsent(number, spelling::apply);
  }

  /** Rows arrive with their blanks stripped, so one that is too short may have slipped. */
  private static IntFunction<String> letters(
      ObservedElements elements, Variable other, List<String> rows) {
    int width = other.shape()[other.rank() - 1];
    return place -> {
      String row = rows.get(place / width);
      int at = place % width;
      if (at >= row.length() && !row.isEmpty()) {
        throw new InputException(
            FieldReader.place(elements.file(), other),
            "some values have a blank flag, so the others cannot be told apart.",
            "Store the flags as numbers, or test another variable.");
      }
      return row.isEmpty() ? "" : row.substring(at, at + 1);
    };
  }
}
