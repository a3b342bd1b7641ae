package dev.winnow.example;

import dev.winnow.base.InputException;
import dev.winnow.base.Supported;
import dev.winnow.column.Moment;
import dev.winnow.column.Physics;
import dev.winnow.column.Sources;
import dev.winnow.column.WaterColumn;
import dev.winnow.numeric.Matern;
import java.util.List;
import java.util.Map;

/**
 * Nutrient, phytoplankton, zooplankton and detritus in mmol of nitrogen a cubic metre, with
 * chlorophyll in mg. It stands in for MEDUSA, whose equations Hemmings et al. (2015) do not give.
 * Growth is limited by light and nutrient, grazing is sigmoid, and cells adapt their chlorophyll to
 * the light over some days.
 */
@Supported
public final class Plankton extends WaterColumn {
  static final List<String> TRACERS =
      List.of("nutrient", "phytoplankton", "zooplankton", "detritus", "chlorophyll");

  private static final double WATER_SHADE = 0.04;
  private static final double CHLOROPHYLL_SHADE = 0.03;
  private static final double DECAY = 0.06;
  private static final double ASSIMILATED = 0.7;
  private static final double EXCRETION = 0.03;
  private static final double ADAPTATION_DAYS = 5;

  @Override
  protected Sources sources(Map<String, Double> parameters, Physics physics) {
    return new Rates(parameters, physics);
  }

  private static final class Rates implements Sources {
    private final int[] places;
    private final double[] faces;
    private final double[][] light;
    private final double[][] temperature;
    private final double growth;
    private final double lightSlope;
    private final double halfSaturation;
    private final double mortality;
    private final double grazing;
    private final double predation;
    private final double halfGrazing;
    private final double sinking;

    Rates(Map<String, Double> parameters, Physics physics) {
      places = TRACERS.stream().mapToInt(physics::tracer).toArray();
      faces = physics.faces();
      light = physics.forcing("light");
      temperature = physics.forcing("temperature");
      growth = value(parameters, "growth");
      lightSlope = value(parameters, "light_slope");
      halfSaturation = value(parameters, "half_saturation");
      mortality = value(parameters, "mortality");
      grazing = value(parameters, "grazing");
      predation = value(parameters, "predation");
      halfGrazing = value(parameters, "half_grazing");
      sinking = value(parameters, "sinking");
    }

    private static double value(Map<String, Double> parameters, String name) {
      Double value = parameters.get(name);
      if (value == null) {
        throw new InputException("parameters", "the plankton model needs " + name + ".", "Add it.");
      }
      return value;
    }

    @Override
    public double sinking(int tracer) {
      return tracer == places[3] ? sinking : 0;
    }

    @Override
    public void rates(double[][] state, Moment now, double[][] rates) {
      double above = now.at(light, 0);
      for (int k = 0; k + 1 < faces.length; k++) {
        double nutrient = state[places[0]][k];
        double plants = state[places[1]][k];
        double animals = state[places[2]][k];
        double chlorophyll = state[places[4]][k];
        double half =
            Matern.heldDecay(
                (WATER_SHADE + CHLOROPHYLL_SHADE * chlorophyll) * (faces[k + 1] - faces[k]) / 2);
        double here = above * half;
        above = here * half;

        double warmth = 1 + 0.06 * now.at(temperature, k);
        double ratio = plants > 0 ? chlorophyll / plants : 0;
        double most = growth * warmth;
        double lit = lightSlope * ratio * here;
        double grown =
            most
                * lit
                / Math.sqrt(most * most + lit * lit)
                * nutrient
                / (halfSaturation + nutrient)
                * plants;
        double eaten =
            grazing * animals * plants * plants / (halfGrazing * halfGrazing + plants * plants);
        double dead = mortality * plants * (0.3 + plants);
        double hunted = predation * animals * animals;
        double decayed = DECAY * warmth * state[places[3]][k];
        rates[places[0]][k] = decayed + EXCRETION * animals - grown;
        rates[places[1]][k] = grown - eaten - dead;
        rates[places[2]][k] = ASSIMILATED * eaten - EXCRETION * animals - hunted;
        rates[places[3]][k] = (1 - ASSIMILATED) * eaten + dead + hunted - decayed;
        double adapted = 0.6 + 1.6 / (1 + here / 30);
        rates[places[4]][k] =
            ratio * rates[places[1]][k] + (adapted * plants - chlorophyll) / ADAPTATION_DAYS;
      }
    }
  }
}
