# The thesis's 150 kV line of 83 km (chapter 3), closed again at the crest while it still holds the opposite charge.
# The source and the line's constants are assumed.
voltage_kv: 150
source: { resistance_ohm: 1, inductance_h: 0.03 }
length_m: 83000
positive_sequence: { resistance_ohm_per_m: 8.0e-5, inductance_h_per_m: 1.29e-6, capacitance_f_per_m: 9.0e-12 }
zero_sequence: { resistance_ohm_per_m: 3.0e-4, inductance_h_per_m: 4.1e-6, capacitance_f_per_m: 4.9e-12 }
angle_deg: 90
closing: { trapped_pu: [-1, 0.5, 0.5] }
time: { duration_s: 0.02 }
