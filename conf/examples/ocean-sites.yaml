# A twin experiment after Hemmings et al. (2015). Ten runs of a small 3-D ocean are all that can be
# afforded, so columns at twelve sites stand in for it. The data are synthetic: they come from an
# eleventh run, whose parameters are in data-samples/ocean/truth.csv. See docs/guides/site-arrays.md.
name: ocean-sites
seed: 1

parameters:
  growth:          {min: 0.4, max: 1.2, scale: log, units: 1/day}      # of phytoplankton, at 0 °C
  light_slope:     {min: 0.02, max: 0.08, scale: log}                  # of growth in dim light
  half_saturation: {min: 0.2, max: 1, scale: log, units: mmol/m³}      # for nutrient
  mortality:       {min: 0.03, max: 0.12, scale: log, units: 1/day}    # of phytoplankton
  grazing:         {min: 0.5, max: 2, scale: log, units: 1/day}
  predation:       {min: 0.1, max: 0.4, scale: log, units: m³/mmol/day}  # on zooplankton
  half_grazing:    {min: 0.4, max: 1.2, scale: log, units: mmol/m³}    # the food at which grazing is half its most
  sinking:         {min: 1.5, max: 6, scale: log, units: m/day}        # of detritus

simulators:
  basin: {class: dev.winnow.example.Basin, output: basin.nc}

sites:
  locations: ../../data-samples/ocean/sites.csv
  reference: {simulator: basin, members: 10}   # run on first use
  simulator: {class: dev.winnow.example.Plankton}
  tracers: [nutrient, phytoplankton, zooplankton, detritus]
  secondary: {chlorophyll: phytoplankton}
  output: chlorophyll
  velocity: {east: uo, north: vo, up: wo}
  diffusivity: kz
  forcing: [light, temperature]

observations:
  satellite: {path: ../../data-samples/ocean/chlorophyll.csv, value: chlorophyll, units: mg m-3}

metrics:
  # Some 18 records a season, each with a noise of 0.1 in its logarithm. The array adds its own error.
  seasonal: {of: satellite, transform: log(value), by: [site, season], min_records: 10, error: 0.03}

waves:
  - {simulator: sites, members: 120, repeat: 2}

# The array's errors have heavier tails than a normal distribution, so a few outputs may miss.
match: {candidates: 200000, cutoff: 3, tolerance: 5%}
