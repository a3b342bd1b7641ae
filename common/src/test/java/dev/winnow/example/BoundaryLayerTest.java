package dev.winnow.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.example.BoundaryLayer.Clouds;
import dev.winnow.example.BoundaryLayer.Parameters;
import dev.winnow.example.BoundaryLayer.Setting;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundaryLayerTest {
  /** The ranges in {@code conf/examples/clouds.yaml}, but for the radius. */
  private static final double[][] ENDS = {
    {0.1, 0.4}, {0.3, 1}, {0.3, 2}, {0.01, 0.05}, {0.02, 0.15}, {0.2, 1.2}, {0.5, 4}, {1, 10}
  };

  private static Parameters corner(int bits, double radius) {
    double[] p = IntStream.range(0, 8).mapToDouble(i -> ENDS[i][(bits >> i) & 1]).toArray();
    return new Parameters(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], radius);
  }

  @Test
  void closesItsWaterBudget() {
    for (Setting setting : List.of(CloudColumn.TRANSITION, CloudColumn.TRADES, CloudColumn.LAND)) {
      BoundaryLayer layer = new BoundaryLayer(Twins.CLOUDS, setting);
      double before = Air.DENSITY * layer.depth() * layer.water();
      layer.advance(8);

      assertThat(Air.DENSITY * layer.depth() * layer.water() - before)
          .isCloseTo(layer.waterGained(), within(1e-10));
    }
  }

  /** With no entrainment dh/dt = −D h, so the depth falls by exp(−D t). */
  @Test
  void sinksWithTheAirAboveWhenNothingIsEntrained() {
    Parameters still = new Parameters(0, 0, 0.75, 0.02, 0.06, 0.5, 1.5, 3, 11);
    BoundaryLayer layer = new BoundaryLayer(still, CloudColumn.TRADES);
    double expected = layer.depth() * Math.exp(-CloudColumn.TRADES.divergence() * 48 * 3600);

    assertThat(layer.advance(48).depth()).isCloseTo(expected, within(0.3));
  }

  @Test
  void aWarmingSeaBreaksUpTheDeck() {
    Clouds deck = new BoundaryLayer(Twins.CLOUDS, CloudColumn.STRATOCUMULUS).advance(48).clouds();
    BoundaryLayer transition = new BoundaryLayer(Twins.CLOUDS, CloudColumn.TRANSITION);
    double early = transition.advance(12).clouds().cover();

    assertThat(deck.cover()).isGreaterThan(0.7);
    assertThat(transition.advance(60).clouds().cover()).isLessThan(early).isLessThan(0.3);
  }

  /** The study emulates the logarithms of some outputs. */
  @Test
  void theColumnsOutputsArePositiveAtEveryCorner() {
    for (int bits = 0; bits < 256; bits++) {
      assertThat(CloudColumn.outputs(corner(bits, 11)))
          .hasSize(12)
          .allMatch(output -> output.value() > 0 && output.value() < 3000);
    }
  }

  @Test
  void smallerDropletsReflectMoreAndChangeNothingElse() {
    List<ExampleOutput> small = CloudGlobe.outputs(corner(5, 7));
    List<ExampleOutput> large = CloudGlobe.outputs(corner(5, 16));

    assertThat(CloudColumn.outputs(corner(5, 7))).isEqualTo(CloudColumn.outputs(corner(5, 16)));
    assertThat(small).hasSize(11);
    for (int i = 0; i < small.size(); i++) {
      if (small.get(i).metric().equals("longwave")) {
        assertThat(small.get(i)).isEqualTo(large.get(i));
      } else {
        assertThat(small.get(i).value()).isLessThan(large.get(i).value());
      }
    }
  }

  /** 77 g/m² of 15 µm droplets have an optical depth of 7.7, and so reflect half. */
  @Test
  void albedoFollowsTheWaterInsideTheClouds() {
    assertThat(CloudGlobe.albedo(new Clouds(0.4, 0.4 * 0.077, 0), 15))
        .isCloseTo(0.4 * 0.5, within(1e-12));
    assertThat(CloudGlobe.albedo(new Clouds(0, 0, 0), 15)).isZero();
  }
}
