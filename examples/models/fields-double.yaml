# The thesis's double-circuit line (chapter 3): both circuits feed one busbar, so their currents are in step.
# Its figures are lost, so the layout, the order of the phases and the spans are assumed.
probe_height_m: 1
x_m: { from: -50, to: 50, points: 101 }
map_height_m: { from: 0, to: 40, points: 41 }
conductors:
  - { x_m: -4, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: 0, diameter_m: 0.026 }
  - { x_m: -4, height_m: 20.5, voltage_kv: 150, current_a: 196, phase_deg: -120, diameter_m: 0.026 }
  - { x_m: -4, height_m: 25, voltage_kv: 150, current_a: 196, phase_deg: 120, diameter_m: 0.026 }
  - { x_m: 4, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: 0, diameter_m: 0.026 }
  - { x_m: 4, height_m: 20.5, voltage_kv: 150, current_a: 196, phase_deg: -120, diameter_m: 0.026 }
  - { x_m: 4, height_m: 25, voltage_kv: 150, current_a: 196, phase_deg: 120, diameter_m: 0.026 }
  - { x_m: 0, height_m: 29.5, voltage_kv: 0, current_a: 0, phase_deg: 0, diameter_m: 0.011 }
plan:
  y_m: [0, 350, 875] # by the first tower, by the second, and at mid-span: the thesis's three sets of readings
  route:
    sag_m: 8
    towers_m: [[0, 0], [0, 350], [0, 700], [0, 1050], [0, 1400], [0, 1750]]
