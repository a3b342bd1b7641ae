# Tunes a small model of low clouds as Hourdin et al. (2021) tune LMDZ: many waves of a cheap single
# column, then two that add the globe. The targets are synthetic, so the answer is known: it is in
# data-samples/clouds/truth.csv. See docs/methods/examples.md.
name: clouds
seed: 1

parameters:
  entrainment:  {min: 0.1, max: 0.4}                  # of air from above, driven by the surface
  top_mixing:   {min: 0.3, max: 1}                    # the same, driven by cooling at cloud top
  decoupling:   {min: 0.3, max: 2, scale: log}        # how fast mixing weakens with depth
  spread:       {min: 0.01, max: 0.05, scale: log}    # of relative humidity within a level
  plume_spread: {min: 0.02, max: 0.15, scale: log}    # what plumes add to that
  threshold:    {min: 0.2, max: 1.2, scale: log}      # the cloud water at which rain sets in, g/kg
  rain_time:    {min: 0.5, max: 4, scale: log}        # hours
  evaporation:  {min: 1, max: 10, scale: log}         # of falling rain, per km
  radius:       {min: 7, max: 16}                     # of droplets, µm; only the globe feels it

simulators:
  column: {class: dev.winnow.example.CloudColumn}
  globe:  {class: dev.winnow.example.CloudGlobe}

# The table gives each target and its noise. The discrepancies are the paper's "tolerance to error".
targets: ../../data-samples/clouds/targets.csv

metrics:
  # Twelve outputs of the column, whose four cases are the sites.
  depth:    {error: {discrepancy: 3%}}
  theta:    {error: {discrepancy: 0.1}}     # K
  humidity: {error: {discrepancy: 0.4}}     # g/kg
  cover:    {error: {discrepancy: 0.04}}
  liquid:   {error: {discrepancy: 10%}, emulator: {transform: log}}
  rain:     {error: {discrepancy: 20%}, emulator: {transform: log}}
  # Eleven of the globe, in W/m²: the clouds' effect on radiation in five zones, and the net flux.
  shortwave: {error: {discrepancy: 4}}
  longwave:  {error: {discrepancy: 1}}
  balance:   {error: {discrepancy: 0.2}}

waves:
  - simulator: column
    metrics: [depth, theta, humidity, cover, liquid, rain]
    repeat: 28
  - simulator: [column, globe]
    repeat: 2
stop: never    # the globe's waves must run even if the column's no longer shrink the space

match:
  candidates: 1000000
  cutoff: [3, 3, 3, 3, 2.5, 2.5, 2.5, 2]    # by wave; the last holds from then on
