# The same stroke on a 33 kV feeder, the other curve of the thesis's figure 10 (chapter 4). The feeder is made up.
voltage_kv: 33
source: { resistance_ohm: 0.3, inductance_h: 0.008 }
length_m: 20000
positive_sequence: { resistance_ohm_per_m: 3.0e-4, inductance_h_per_m: 1.13e-6, capacitance_f_per_m: 10.3e-12 }
zero_sequence: { resistance_ohm_per_m: 4.5e-4, inductance_h_per_m: 5.1e-6, capacitance_f_per_m: 4.5e-12 }
load_ohm: 190
lightning: { at_m: 8000, current: subsequent }
at_m: [9000, 13000, 18000]
time: { duration_s: 80.0e-6, points: 801 }
