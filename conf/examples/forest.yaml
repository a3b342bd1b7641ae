# A twin experiment after Raoult et al. (2024), on a small model of a deciduous forest. The data are
# synthetic, so the answer is known: it is in data-samples/forest/truth.csv. See docs/methods/examples.md.
name: forest
seed: 1

parameters:
  vcmax:           {min: 30, max: 80, units: µmol/m²/s}          # photosynthetic capacity
  sla:             {min: 0.013, max: 0.05, units: m²/g}          # leaf area for a gram of carbon
  leaf_life:       {min: 110, max: 210, units: days}             # from budburst to senescence
  soil_resistance: {min: 50, max: 800, scale: log, units: s/m}   # of wet soil to evaporation
  root_depth:      {min: 0.2, max: 2.5, scale: log, units: m}
  q10:             {min: 1.2, max: 3}                            # the factor by which 10 K speeds decay

simulator: {class: dev.winnow.example.ForestSite, output: forest.nc}

# Daily means for 2005. Each record carries the standard deviation of its noise, and every metric's
# error follows from that. There is no discrepancy, because the model itself made the records.
observations:
  nee:
    path: ../../data-samples/forest/tower.csv
    value: nee
    units: g m-2 d-1
    interval: day
    columns: {error: nee_sd}
  le:
    path: ../../data-samples/forest/tower.csv
    value: le
    variable: hfls
    units: W m-2
    interval: day
    columns: {error: le_sd}

  # The next year, which no calibration sees.
  nee_2006:
    path: ../../data-samples/forest/tower-2006.csv
    value: nee
    units: g m-2 d-1
    interval: day
    columns: {error: nee_sd}
  le_2006:
    path: ../../data-samples/forest/tower-2006.csv
    value: le
    variable: hfls
    units: W m-2
    interval: day
    columns: {error: le_sd}

metrics:
  nee_rmsd: {of: nee, reduce: rmsd}
  le_rmsd:  {of: le, reduce: rmsd}

  # The height of the seasonal cycle.
  nee_sink: {of: nee, smooth: 11 days, reduce: min}
  le_peak:  {of: le, smooth: 11 days, reduce: max}

  # Its slopes in spring and at senescence. The monthly means only feed them, and are not matched.
  nee_monthly: {of: nee, by: month}
  le_monthly:  {of: le, by: month}
  nee_spring:  {derive: 'nee_monthly[2005-04] - nee_monthly[2005-02]', units: g m-2 d-1}
  le_spring:   {derive: 'le_monthly[2005-04] - le_monthly[2005-02]', units: W m-2}
  nee_autumn:  {derive: 'nee_monthly[2005-09] - nee_monthly[2005-08]', units: g m-2 d-1}
  le_autumn:   {derive: 'le_monthly[2005-09] - le_monthly[2005-08]', units: W m-2}

  # The paper's "initial carbon stocks": with no leaves, the exchange is respiration alone.
  nee_winter: {of: nee, where: {months: [1, 2]}}

  # This has no target, so it is only predicted: the next year's photosynthesis, in g of carbon/m².
  gpp_2006: {variable: gpp, units: g m-2 d-1, where: {time: 2006}, reduce: sum}

  # Only winnow evaluate uses these.
  nee_2006: {of: nee_2006, by: day, held_out: true}
  le_2006:  {of: le_2006, by: day, held_out: true}

waves:
  - repeat: 10    # of 60 members each: ten for each parameter
stop: never       # as in the paper, all ten run even if the space no longer shrinks

match: {candidates: 1000000, cutoff: 3}
