# Two of the thesis's traces (chapter 2) by frequency, on three substrates and at three heights.
length_m: 0.1
eps_r: 4.4
microstrip: { count: 2, width_m: 0.004, gap_m: 0.005, height_m: 0.001 }
sweep:
  frequency_hz: { from: 50.0e6, to: 5.0e9, points: 496 }
  eps_r: [2.2, 4.4, 5.99]
  height_m: [0.0005, 0.001, 0.002]
