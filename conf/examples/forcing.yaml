# Constrains the aerosol's forcing, which nobody can observe, by what can be observed today. Each
# member runs two experiments: the present day and 1850. The observations are synthetic, so the
# answer is known: it is in data-samples/forcing/truth.csv. See docs/methods/examples.md.
name: forcing
seed: 1

parameters:
  # Factors on the sources.
  industry_so2:     {min: 0.6, max: 1.6, scale: log}
  industry_soot:    {min: 0.5, max: 2, scale: log}
  industry_organic: {min: 0.5, max: 2, scale: log}
  fires:            {min: 0.5, max: 2, scale: log}
  plankton_dms:     {min: 0.4, max: 2.5, scale: log}
  volcanoes:        {min: 0.5, max: 2, scale: log}
  forests:          {min: 0.3, max: 3, scale: log}
  sea_spray:        {min: 0.4, max: 2.5, scale: log}
  deserts:          {min: 0.5, max: 2, scale: log}
  # How long the aerosol stays, how far it spreads and what it does to light.
  sulphate_days:    {min: 3, max: 7}
  soot_days:        {min: 4, max: 9}
  organic_days:     {same_as: soot_days}
  salt_days:        {min: 0.5, max: 1.5}
  dust_days:        {min: 2, max: 6}
  eddies:           {min: 0.5, max: 2, scale: log}
  swelling:         {min: 1, max: 2}
  soot_absorption:  {min: 6, max: 14}
  backscatter:      {min: 0.15, max: 0.3}
  # How it makes droplets.
  activation:       {choices: [power, saturating]}
  nucleation:       {min: 0.5, max: 2, scale: log}
  particle_size:    {min: 0.6, max: 1.6, scale: log}
  updraught:        {min: 0.5, max: 2, scale: log}
  activation_power: {min: 0.35, max: 0.75}
  least_droplets:   {min: 5, max: 40}
  # The clouds, and the surface.
  autoconversion:   {min: 0.3, max: 3, scale: log}
  rain_power:       {min: 0.8, max: 2.2}
  entrainment:      {min: 0, max: 0.2}
  cover:            {min: 0.5, max: 0.7}
  droplet_shape:    {min: 0.6, max: 0.9}
  substeps:         {min: 1, max: 4, integer: true}
  ocean_albedo:     {fixed: 0.07}

simulator:
  class: dev.winnow.example.HazyClouds
  output: {pd: pd.nc, pi: pi.nc}

observations:
  aod:  {path: ../../data-samples/forcing/zonal.csv, value: aod, columns: {error: aod_sd}, from: pd}
  cdnc: {path: ../../data-samples/forcing/zonal.csv, value: cdnc, columns: {error: cdnc_sd}, from: pd}
  lwp:  {path: ../../data-samples/forcing/zonal.csv, value: lwp, columns: {error: lwp_sd}, from: pd}
  rsut: {path: ../../data-samples/forcing/zonal.csv, value: rsut, columns: {error: rsut_sd}, from: pd}

metrics:
  # Means over bands of 30°. The records bring their noise, and each metric allows for the error that
  # a real retrieval would have in a whole band.
  haze:
    of: aod
    by: lat
    bins: {lat: 30}
    weight: cosd(lat)
    error: {representation: 10%}
    emulator: {transform: log}
  droplets:
    of: cdnc
    by: lat
    bins: {lat: 30}
    weight: cosd(lat)
    error: {representation: 5%}
    emulator: {transform: log}
  water:
    of: lwp
    by: lat
    bins: {lat: 30}
    weight: cosd(lat)
    error: {representation: 5%}
    emulator: {transform: log}
  sunlight:
    of: rsut
    by: lat
    bins: {lat: 30}
    weight: cosd(lat)
    error: {representation: 2}
  # The global mean, in W/m². It has no target, so it is forecast.
  forcing: {variable: pi.rsut - pd.rsut}

waves:
  - {members: 240}
  - {members: 160, reuse: false}
