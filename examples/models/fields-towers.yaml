# The thesis's single-circuit line (chapter 3), 24 m high at the towers and 16 m at mid-span. The layout is assumed.
# The readings are synthetic: the model's vertical fields at 178 A, with E under the tower set to 5 V/m.
probe_height_m: 1
x_m: { from: -50, to: 50, points: 101 }
conductors:
  - { x_m: -5, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: 0, diameter_m: 0.026 }
  - { x_m: 0, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: -120, diameter_m: 0.026 }
  - { x_m: 5, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: 120, diameter_m: 0.026 }
plan:
  y_m: [0, 350, 875] # by the first tower, by the second, and at mid-span: the thesis's three sets of readings
  route:
    sag_m: 8
    towers_m: [[0, 0], [0, 350], [0, 700], [0, 1050], [0, 1400], [0, 1750]]
readings_csv: fields-towers.csv
