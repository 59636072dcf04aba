# The thesis's line and a GSM 900 handset. The layout, the gaps' strengths and the tower's shape are assumed.
carrier_mhz: 900
antenna_height_m: 1.5
x_m: { from: 0, to: 200, points: 101 }
conductors:
  - { x_m: -5, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: 0, diameter_m: 0.026 }
  - { x_m: 0, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: -120, diameter_m: 0.026 }
  - { x_m: 5, height_m: 16, voltage_kv: 150, current_a: 196, phase_deg: 120, diameter_m: 0.026 }
spark_gaps:
  - { strength_dbuv_per_m_mhz: 40, pulses_per_s: 500 }
  - { strength_dbuv_per_m_mhz: 60, pulses_per_s: 500 }
  - { strength_dbuv_per_m_mhz: 75, pulses_per_s: 500 }
shadow:
  distance_m: { from: 10, to: 500, points: 99 }
  width_m: 5
  metal_fraction: 0.2
