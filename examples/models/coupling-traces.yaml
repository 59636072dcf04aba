# Three of the thesis's traces (chapters 2 and 4) in a field of 1 V/m. The loads and the wave are assumed.
length_m: 0.14
microstrip: { count: 3, width_m: 0.004, gap_m: 0.005, height_m: 0.002, eps_r: 2.2 }
near_ohm: [50, 50, 1000]
far_ohm: [50, 1000, 1000]
plane_wave:
  elevation_deg: 30
  azimuth_deg: 45
  waveform: { shape: pulse, rise_s: 1.11e-9, width_s: 3.0e-9 }
frequency_hz: { from: 10.0e6, to: 3.0e9, points: 300 }
time: { duration_s: 8.0e-9, points: 161, stations: 11 }
